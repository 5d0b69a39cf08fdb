// Plays Animation.film by the wall clock, so its speed does not depend on the frame rate.

const FLASH_S = 0.45; // of wall time: an impact itself lasts less than a frame
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm"];

const CONTROLS = `
  <canvas role="img" aria-label="Buildings swaying in the earthquake"></canvas>
  <div class="pk-transport">
    <button class="pk-button pk-play"></button>
    <input type="range" min="0" step="any" aria-label="Time">
    <select class="pk-button" aria-label="Speed">
      <option value="1">Real time</option><option value="0.5">½ speed</option>
      <option value="0.2">⅕ speed</option><option value="0.05">1/20 speed</option>
    </select>
    <button class="pk-button">Next impact</button>
    <button class="pk-button" title="Records from here until you stop it, or to the end">Save video</button>
  </div>`;

function unpackFilm(film) {
  const scenes = film.scenes.map((scene) => {
    const { buffer, byteOffset, byteLength } = scene.frames;
    const values = new Float32Array(buffer.slice(byteOffset, byteOffset + byteLength));
    return { ...scene, values, end_s: values[values.length - scene.columns] };
  });
  const impacts = scenes.flatMap((scene) => scene.impacts).sort((a, b) => a[0] - b[0]);
  return { ...film, scenes, impacts, strongest: impacts.reduce((most, impact) => Math.max(most, impact[4]), 1e-9) };
}

function drawFilm(canvas, film, { time, linger, width, height, size }) {
  const ratio = window.devicePixelRatio || 1;
  // Video encoders want even sizes.
  const pixels = [width, height].map((length) => 2 * Math.round((length * ratio) / 2));
  if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
  const pen = canvas.getContext("2d", { alpha: false });
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.fillStyle = "white";
  pen.fillRect(0, 0, width + 2, height + 2);
  const narrow = width < 56 * size; // the caption then takes two lines
  const view = { time, linger, size, width: (width + 8) / film.scenes.length - 8, height: height - (narrow ? 2.9 : 1.6) * size };
  const gaps = film.scenes.map((scene, index) => {
    pen.save();
    pen.translate(index * (view.width + 8), 0);
    pen.beginPath();
    pen.rect(0, 0, view.width, view.height);
    pen.clip();
    pen.fillStyle = "#F5F8FB";
    pen.fill();
    const clear = drawScene(pen, film, scene, view);
    pen.restore();
    return clear;
  });
  const key = `Sway and gap ×${film.magnification}  ·  ○ story has yielded  ·  ground movement not to scale`;
  const [bottom, style] = [height - 0.35 * size, { size: 0.9 * size, align: "left" }];
  label(pen, `${time.toFixed(2)} s  ·  ${film.record}`, 0, bottom - (narrow ? 1.3 * size : 0), { ...style, bold: true, most: width * (narrow ? 1 : 0.38) });
  label(pen, key, narrow ? 0 : width, bottom, { ...style, colour: "#56616C", align: narrow ? "left" : "right", most: width * (narrow ? 1 : 0.6) });
  return gaps;
}

function startVideo(canvas, done) {
  const mimeType = VIDEO_TYPES.find((type) => MediaRecorder.isTypeSupported(type));
  const recorder = new MediaRecorder(canvas.captureStream(30), { mimeType, videoBitsPerSecond: 4e6 });
  const parts = [];
  recorder.ondataavailable = (event) => parts.push(event.data);
  recorder.onstop = () => {
    save(new Blob(parts), mimeType.includes("mp4") ? "pounding.mp4" : "pounding.webm");
    done();
  };
  recorder.start();
  return recorder;
}

function render({ model, el }) {
  el.classList.add("pk-animation");
  el.innerHTML = CONTROLS;
  const canvas = el.querySelector("canvas");
  const [play, scrub, speed, next, video] = el.querySelector(".pk-transport").children;
  const stop = new AbortController();
  const view = { time: 0, width: 0, height: 0, size: 13 };
  let [film, recorder, playing, stale, visible, lastTick] = [null, null, false, true, true, 0];

  function setPlaying(on) {
    playing = on;
    play.textContent = on ? "Pause" : "Play";
  }

  function seek(time) {
    view.time = time;
    stale = true;
  }

  function load() {
    if (!model.get("film").scenes) return;
    const before = film;
    film = unpackFilm(model.get("film"));
    scrub.max = film.duration_s;
    next.disabled = !film.impacts.length;
    // While a slider moves, the clock runs on. Another record starts again.
    seek(before?.record === film.record && view.time <= film.duration_s ? view.time : film.start_s);
    film.number = (before?.number ?? 0) + 1;
  }

  function tick(now) {
    if (stop.signal.aborted) return;
    requestAnimationFrame(tick);
    // After a stall the clock does not leap, or an impact could pass unseen.
    const elapsed = Math.min((now - lastTick) / 1000, 0.2);
    lastTick = now;
    if (!film || !view.width) return;
    if (playing) seek(view.time + elapsed * speed.value);
    if (view.time > film.duration_s) {
      if (recorder?.state === "recording") recorder.stop();
      seek(film.start_s);
    }
    if (!stale) return;
    announce(model.get("clock"), "time", view.time);
    if (!visible && !recorder) return;
    stale = false;
    const gaps = drawFilm(canvas, film, { ...view, linger: FLASH_S * speed.value });
    // Moving the handle makes the browser lay out the page again, so while playing it moves two pixels or so at a time.
    if (!playing || Math.abs(view.time - scrub.valueAsNumber) > film.duration_s / 300) scrub.value = view.time;
    // What is on screen, for tests and benchmarks.
    canvas.shown = { time: view.time, film: film.number, gaps, frames: (canvas.shown?.frames ?? 0) + 1 };
  }

  play.onclick = () => setPlaying(!playing);
  scrub.oninput = () => (setPlaying(false), seek(Number(scrub.value)));
  next.onclick = () => {
    const [start, duration] = film.impacts.find(([time]) => time > view.time) ?? film.impacts[0];
    setPlaying(false);
    seek(start + Math.min(duration / 2, 0.005));
  };
  video.onclick = () => {
    if (recorder) return recorder.stop();
    recorder = startVideo(canvas, () => ([recorder, video.textContent] = [null, "Save video"]));
    video.textContent = "Stop and save";
    setPlaying(true);
  };
  listen(model.get("clock"), "seek", (time) => (setPlaying(false), seek(time)), stop.signal);

  const resized = new ResizeObserver(() => {
    Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight, size: parseFloat(getComputedStyle(canvas).fontSize) });
    stale = true;
  });
  const scrolled = new IntersectionObserver((entries) => (visible = entries.at(-1).isIntersecting));
  resized.observe(canvas);
  scrolled.observe(canvas);
  model.on("change:film", load);
  load();
  setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  requestAnimationFrame(tick);

  return () => {
    stop.abort();
    resized.disconnect();
    scrolled.disconnect();
    model.off("change:film", load);
  };
}

export default { initialize: catchUp, render };
