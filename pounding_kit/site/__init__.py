"""The main dashboard and the lessons as static files. `build` writes them, and `kernel` runs in the browser."""
