"""The main dashboard and the lessons as static files. `build` writes them; `kernel` runs in a browser."""
