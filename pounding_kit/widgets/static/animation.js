// Plays Animation.film by the wall clock, so its speed does not depend on the frame rate.

const FLASH_S = 0.45; // of wall time: an impact itself lasts less than a frame
const CLICK_REACH_PX = 14;
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm"];

const CONTROLS = `
  <canvas role="img" aria-label="Buildings swaying in the earthquake"></canvas>
  <div class="pk-transport" role="group" aria-label="Player">
    <button class="pk-button pk-play"></button>
    <input type="range" min="0" step="any" aria-label="Time">
    <select class="pk-button" aria-label="Speed" title="Speed: 1× is real time">
      <option value="1">1×</option><option value="0.5">0.5×</option>
      <option value="0.2">0.2×</option><option value="0.05">0.05×</option>
    </select>
    <button class="pk-button pk-next-impact">Next impact</button>
    <button class="pk-button pk-hinge" title="Shows the loop of the most damaged hinge. You can also click any hinge." hidden>Hinge</button>
    <button class="pk-button" aria-label="Save video" title="Saves a video from here until you stop it, or to the end">Video</button>
  </div>`;

// Sizes the canvas and places its parts. This is needed only for a new film or a new size.
function stageFor(canvas, film, { width, height, size }) {
  const ratio = window.devicePixelRatio || 1;
  // Video encoders want even sizes.
  const pixels = [width, height].map((length) => 2 * Math.round((length * ratio) / 2));
  if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
  const pen = canvas.getContext("2d", { alpha: false });
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  const caption = layOutCaption(pen, film, width, size);
  const scene = { size, width: (width + SCENE_GAP_PX) / film.scenes.length - SCENE_GAP_PX, height: height - caption.height };
  return { pen, caption, width, height, scene: { ...scene, layout: layOut(film, scene.width, scene.height, size) } };
}

// Returns what each scene shows. The hinges' points are measured from the corner of the canvas.
function drawFilm(film, { pen, caption, width, height, scene }, moment) {
  pen.fillStyle = "white";
  pen.fillRect(0, 0, width + 2, height + 2);
  drawCaption(pen, caption, scene.height, moment.time);
  return film.scenes.map((each, index) => {
    const left = index * (scene.width + SCENE_GAP_PX);
    pen.save();
    pen.translate(left, 0);
    pen.beginPath();
    pen.rect(0, 0, scene.width, scene.height);
    pen.clip();
    fill(pen, "#F5F8FB");
    const shown = drawScene(pen, film, each, { ...scene, ...moment });
    pen.restore();
    for (const { point } of shown.hinges) point[0] += left;
    return shown;
  });
}

function hingeUnder({ offsetX, offsetY }, scenes = []) {
  const distance = ({ point }) => Math.hypot(point[0] - offsetX, point[1] - offsetY);
  const nearest = largest(scenes.flatMap((scene) => scene.hinges), (mark) => -distance(mark));
  return nearest && distance(nearest) <= CLICK_REACH_PX ? nearest.hinge : null;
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
  el.innerHTML = CONTROLS + LOOP_INSET;
  const [canvas, transport, loopBox] = el.children;
  const [play, scrub, speed, next, hinge, video] = transport.children;
  const stop = new AbortController();
  const room = { width: 0, height: 0, size: 13 };
  let [film, stage, recorder, time, lastTick] = [null, null, null, 0, 0];
  let [playing, stale, visible, held] = [false, true, true, false];
  const inset = loopInset(loopBox, model, loopChanged, stop.signal);

  function setPlaying(on) {
    if (on && film && time === 0) time = film.start_s;
    [playing, stale] = [on, true];
    play.textContent = on ? "Pause" : "Play";
  }

  function pauseAt(when) {
    setPlaying(false);
    time = when;
  }

  function loopChanged() {
    stale = true;
    hinge.ariaExpanded = !loopBox.hidden;
    if (loopBox.hidden && loopBox.contains(document.activeElement)) hinge.focus();
  }

  function load() {
    if (!model.get("film").scenes) return;
    const before = film;
    film = { ...unpackFilm(model.get("film")), number: (before?.number ?? 0) + 1 };
    scrub.max = film.duration_s;
    next.disabled = !film.impacts.length;
    next.hidden = film.scenes.every(({ joints }) => !joints.length);
    hinge.hidden = !film.buildings.some((building) => building.frame);
    hinge.disabled = !film.yielding.length;
    inset.follow(film);
    // While a slider moves, the clock runs on. Another record starts again.
    if (before?.record !== film.record || time > film.duration_s) time = film.start_s;
    [stage, stale, held] = [null, true, false];
    holdIfAsking();
  }

  // While the page asks for a prediction, each film waits at rest, once, and shows no loop.
  function holdIfAsking() {
    const asking = Boolean(el.closest(".pk-asking"));
    if (asking && !held) pauseAt(0), inset.close();
    held = asking;
  }

  function draw() {
    if (!stage) {
      stage = stageFor(canvas, film, room);
      loopBox.style.height = `${stage.scene.height}px`;
    }
    const scenes = drawFilm(film, stage, { time, playing, linger: FLASH_S * speed.value, chosen: inset.chosen() });
    // Moving the handle makes the browser lay out the page again, so while playing it moves two pixels or so at a time.
    if (!playing || Math.abs(time - scrub.valueAsNumber) > film.duration_s / 300) scrub.value = time;
    scrub.ariaValueText = playing ? null : `${time.toFixed(2)} s`;
    canvas.ariaLabel = playing ? "Buildings swaying in the earthquake. Pause for a description." : describe(film, scenes, time);
    // What is on screen, for clicks, tests and benchmarks.
    const [gaps, frames] = [scenes.map((scene) => scene.gaps), (canvas.shown?.frames ?? 0) + 1];
    canvas.shown = { time, film: film.number, gaps, frames, scenes, legend: stage.caption.legend, loop: inset.show(time) };
  }

  function tick(now) {
    if (stop.signal.aborted) return;
    requestAnimationFrame(tick);
    // After a stall the clock does not leap, or an impact could pass unseen.
    const elapsed = Math.min((now - lastTick) / 1000, 0.2);
    lastTick = now;
    if (!film || !room.width) return;
    holdIfAsking(); // the first film comes before the widget is on the page
    if (playing) [time, stale] = [time + elapsed * speed.value, true];
    if (time > film.duration_s) {
      if (recorder?.state === "recording") recorder.stop();
      time = film.start_s;
    }
    if (!stale) return;
    announce(model.get("clock"), "time", time);
    if (!visible && !recorder) return;
    stale = false;
    draw();
  }

  function openLoop(chosen) {
    if (!chosen) return;
    inset.open(chosen);
    loopBox.focus({ preventScroll: true });
  }

  function nameVideo(words, name) {
    [video.textContent, video.ariaLabel] = [words, name];
  }

  play.onclick = () => setPlaying(!playing);
  scrub.oninput = () => pauseAt(Number(scrub.value));
  next.onclick = () => {
    const { start, duration, onColumn } = film.impacts.find((impact) => impact.start > time) ?? film.impacts[0];
    pauseAt(Math.min(start + Math.min(duration / 2, onColumn ? 0.05 : 0.005), film.duration_s)); // a column takes time to bend
  };
  hinge.onclick = () => (loopBox.hidden ? openLoop(film.yielding[0]) : inset.close());
  canvas.onclick = (event) => openLoop(hingeUnder(event, canvas.shown?.scenes));
  canvas.onmousemove = (event) => (canvas.style.cursor = hingeUnder(event, canvas.shown?.scenes) ? "pointer" : "");
  el.onkeydown = (event) => {
    if (event.key !== "Escape" || loopBox.hidden) return;
    event.stopPropagation();
    inset.close();
  };
  video.onclick = () => {
    if (recorder) return recorder.stop();
    recorder = startVideo(canvas, () => ((recorder = null), nameVideo("Video", "Save video")));
    nameVideo("Stop", "Stop and save");
    setPlaying(true);
  };
  listen(model.get("clock"), "seek", pauseAt, stop.signal);
  listen(model.get("clock"), "hold", () => pauseAt(0), stop.signal);
  listen(model.get("clock"), "play", () => (holdIfAsking(), setPlaying(true)), stop.signal);

  const resized = new ResizeObserver(() => {
    Object.assign(room, { width: canvas.clientWidth, height: canvas.clientHeight, size: parseFloat(getComputedStyle(canvas).fontSize) });
    [stage, stale] = [null, true];
  });
  const scrolled = new IntersectionObserver((entries) => (visible = entries.at(-1).isIntersecting));
  resized.observe(canvas);
  resized.observe(transport); // it changes with the size of the type, even if the canvas does not
  scrolled.observe(canvas);
  model.on("change:film", load);
  setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  load();
  loopChanged();
  requestAnimationFrame(tick);

  return () => {
    stop.abort();
    resized.disconnect();
    scrolled.disconnect();
    model.off("change:film", load);
  };
}

export default { initialize: catchUp, render };
