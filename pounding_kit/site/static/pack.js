// Reads what pack.py writes.

// The name and size of each file, from a pack's first line.
export const listing = (line) => JSON.parse(new TextDecoder().decode(line));

// The files in a pack, as a Map from name to bytes.
export function unpack(bytes) {
  let place = bytes.indexOf(10) + 1; // the listing ends at the first newline
  return new Map(listing(bytes.subarray(0, place)).map(([name, size]) => [name, bytes.subarray(place, (place += size))]));
}

export const damaged = (name, why) => new Error(`The file ${name} did not arrive whole (${why}). Check your connection, and reload the page.`);

// The bytes of a file beside this one. `arrived` hears the size of each piece as it comes.
export async function download(name, { gzipped = false, arrived = () => {} }) {
  try {
    const response = await fetch(new URL(name, import.meta.url));
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    let pieces = response.body.pipeThrough(new TransformStream({ transform: (piece, next) => (arrived(piece.length), next.enqueue(piece)) }));
    if (gzipped) pieces = pieces.pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(pieces).arrayBuffer());
  } catch (error) {
    throw damaged(name, error.message);
  }
}
