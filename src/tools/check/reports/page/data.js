// Unpacks what html.cpp has written, and poses the joints of a clip from their curves.
'use strict';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

// The inverse of pack() in packed_curve.hpp. A constant is repeated for each of `count` samples, and
// any other curve has the `step` to which it was rounded.
function unpack(curve, count) {
  const [exponent, text] = curve === 0 ? [0, 'A'] : curve;
  const values = [];
  let [last, pace, bits, weight, started] = [0, 0, 0, 1, false];
  for (const letter of text) {
    const digit = DIGITS.indexOf(letter);
    if (digit < 0) {
      values.push(NaN);
      continue;
    }
    bits += weight * (digit % 32);
    weight *= 32;
    if (digit < 32) {
      const level = last + pace + (bits % 2 === 0 ? bits / 2 : -(bits + 1) / 2);
      [pace, last, bits, weight, started] = [started ? level - last : 0, level, 0, 1, true];
      values.push(exponent < 0 ? level / 10 ** -exponent : level * 10 ** exponent);
    }
  }
  if (values.length === 1) return Array(Math.max(count, 1)).fill(values[0]);
  return Object.assign(values, { step: 10 ** exponent });
}

// A matrix is its three axes and its place, each of three numbers. Points are rows.
const IDENTITY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0, 0],
];
const plus = (a, b, factor = 1) => a.map((each, i) => each + factor * b[i]);
const times = (a, factor) => a.map((each) => each * factor);
const dot = (a, b) => a.reduce((sum, each, i) => sum + each * b[i], 0);
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
const lengthOf = (a) => Math.hypot(...a);
const mixed = (a, b, share) => (share > 0 ? plus(times(a, 1 - share), b, share) : a);
const along = (vector, m) => plus(plus(times(m[0], vector[0]), m[1], vector[1]), m[2], vector[2]);
const placed = (point, m) => plus(along(point, m), m[3]);
const product = (a, b) => [along(a[0], b), along(a[1], b), along(a[2], b), placed(a[3], b)];

// As in SciPy, an order in capitals turns about moving axes.
function quaternionOf(degrees, order) {
  return [...order].reduce(
    (q, letter, index) => {
      const half = (degrees[index] * Math.PI) / 360;
      const turn = [0, 0, 0, Math.cos(half)];
      turn['xyz'.indexOf(letter.toLowerCase())] = Math.sin(half);
      const [a, b] = letter < 'a' ? [q, turn] : [turn, q];
      return [...plus(plus(cross(a, b), a, b[3]), b, a[3]), a[3] * b[3] - dot(a.slice(0, 3), b)];
    },
    [0, 0, 0, 1],
  );
}

function slerp(a, b, share) {
  const near = dot(a, b) < 0 ? times(b, -1) : b;
  const angle = Math.acos(Math.min(dot(a, near), 1));
  if (!(angle > 1e-6)) return a;
  return times(
    plus(times(a, Math.sin((1 - share) * angle)), near, Math.sin(share * angle)),
    1 / Math.sin(angle),
  );
}

function rotated(vector, q) {
  const twice = times(cross(q, vector), 2);
  return plus(plus(vector, twice, q[3]), cross(q, twice));
}

// The last of rising `numbers` that is no more than `wanted`, or else the first.
function indexUpTo(numbers, wanted) {
  let [low, high] = [0, numbers.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = numbers[middle] <= wanted ? [middle, high] : [low, middle - 1];
  }
  return low;
}

function nearestIndex(numbers, wanted) {
  const low = indexUpTo(numbers, wanted);
  return numbers[low + 1] - wanted < wanted - numbers[low] ? low + 1 : low;
}

// The frames of a clip that the page holds are its samples.
class Clip {
  constructor(packed, sketch) {
    Object.assign(this, packed, { space: sketch.space, order: sketch.order, axes: sketch.axes });
    this.sampled = unpack(packed.sampled, 1);
    const count = this.sampled.length;
    this.seconds = unpack(packed.seconds, count);
    const source = unpack(packed.sourceFrames, count);
    // What the author's timeline calls each sample.
    this.numbers = source.length > 0 ? source : this.sampled;
    const runs = this.seconds.at(-1) > this.seconds[0];
    this.clock = runs ? this.seconds : this.sampled.map((frame) => frame / 30);
    this.nodes = packed.nodes.map((node) => ({
      ...node,
      curves: node.curves.map((curve) => unpack(curve, count)),
    }));
    const byIndex = new Map(this.nodes.map((node) => [node.index, node]));
    for (const node of this.nodes) node.above = byIndex.get(node.parent);
    for (const node of this.nodes) {
      node.depth = 0;
      for (let each = node.above; each; each = each.above) ++node.depth;
    }
    // A file may list children first, and the map is read as a tree.
    const below = (above) =>
      this.nodes.filter((node) => node.above === above).flatMap((node) => [node, ...below(node)]);
    this.nodes = below(undefined);
  }

  matrixOf(node, sample, share) {
    const part = (index, at) => [0, 1, 2].map((axis) => node.curves[3 * index + axis][at]);
    const blended = (index) => mixed(part(index, sample), part(index, sample + 1), share);
    const turnAt = (at) => quaternionOf(part(1, at), this.order);
    const turn = share > 0 ? slerp(turnAt(sample), turnAt(sample + 1), share) : turnAt(sample);
    const [[x, y, z], [xy, xz, yz]] = [blended(2), blended(3)];
    const stretched = [
      [x, 0, 0],
      [y * xy, y, 0],
      [z * xz, z * yz, z],
    ];
    return [...stretched.map((axis) => rotated(axis, turn)), blended(0)];
  }

  // The world matrix of each of `nodes`, a share of the way from a sample to the next. One that is
  // invalid, or whose parent found no room, has NaN.
  pose(sample, share = 0, nodes = this.nodes) {
    const world = new Map();
    const unknown = IDENTITY.map(() => [NaN, NaN, NaN]);
    for (const node of nodes) {
      const own = this.matrixOf(node, sample, share);
      const isPlaced = this.space === 'world' || node.parent < 0;
      world.set(node, isPlaced ? own : product(own, world.get(node.above) ?? unknown));
    }
    return world;
  }

  // The world matrices of one node, in up to `most` samples at even distances.
  path(node, most) {
    const chain = [];
    for (let each = node; each; each = each.above) chain.unshift(each);
    return this.spread(most).map((sample) => this.pose(sample, 0, chain).get(node));
  }

  spread(most) {
    const count = Math.min(most, this.frames);
    return [
      ...new Set(
        Array.from({ length: count }, (_, step) =>
          nearestIndex(this.sampled, (step * (this.frames - 1)) / Math.max(count - 1, 1)),
        ),
      ),
    ];
  }
}
