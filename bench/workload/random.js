/** Gives whole numbers from 0 up to a bound, the same ones for the same seed. A Weyl sequence, mixed. */
export function randomOf(seed) {
  let state = seed | 0;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % bound;
  };
}

export const range = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));

export const pick = (random, list) => list[random(list.length)];

/** So many different values, each of which passes the test. */
export function distinct(count, draw, passes = () => true) {
  const values = new Set();
  while (values.size < count) {
    const value = draw();
    if (passes(value)) values.add(value);
  }
  return [...values];
}

export function shuffled(random, list) {
  const copy = [...list];
  for (let i = copy.length - 1; i > 0; i--) {
    const other = random(i + 1);
    [copy[i], copy[other]] = [copy[other], copy[i]];
  }
  return copy;
}
