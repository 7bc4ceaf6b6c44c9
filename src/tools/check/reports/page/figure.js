// Draws a pose as a figure that can be turned, or poses without bones as axes along their path.

const isPlace = (point) => point.every(Number.isFinite);
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

// The middle and the sides of the box around some points.
function boxOf(points) {
  const ends = [0, 1, 2].map((axis) => endsOf(points.map((point) => point[axis])));
  return points.length === 0
    ? { middle: [0, 0, 0], sides: [0, 0, 0] }
    : {
        middle: ends.map(([low, high]) => low / 2 + high / 2),
        sides: ends.map(([low, high]) => high - low),
      };
}

class Figure {
  constructor(canvas, onChoose) {
    Object.assign(this, { canvas, pen: canvas.getContext('2d'), clip: null, scene: null });
    let dragged = 0;
    canvas.addEventListener('pointerdown', (event) => {
      dragged = 0;
      this.pointer = [event.clientX, event.clientY];
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener('pointermove', (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      const [x, y] = plus([event.clientX, event.clientY], this.pointer, -1);
      this.pointer = [event.clientX, event.clientY];
      dragged += Math.hypot(x, y);
      this.orbit(x / 100, y / 100);
    });
    canvas.addEventListener('click', (event) => {
      const node = dragged < 4 && this.nodeAt([event.offsetX, event.offsetY]);
      if (node) onChoose(node);
    });
    // Only once it has the focus, so that the page scrolls past it.
    canvas.addEventListener(
      'wheel',
      (event) => {
        if (document.activeElement !== canvas) return;
        event.preventDefault();
        this.orbit(0, 0, Math.exp(-event.deltaY / 500));
      },
      { passive: false },
    );
    canvas.addEventListener('keydown', (event) => {
      const move = {
        ArrowLeft: [-0.15, 0],
        ArrowRight: [0.15, 0],
        ArrowUp: [0, -0.15],
        ArrowDown: [0, 0.15],
        '+': [0, 0, 1.25],
        '=': [0, 0, 1.25],
        '-': [0, 0, 0.8],
      }[event.key];
      if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.orbit(...move);
    });
    new ResizeObserver(() => this.draw()).observe(canvas);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.draw());
  }

  // A skeleton fills the picture, which follows it. Anything else is shown with its whole path.
  setClip(clip) {
    this.clip = clip;
    this.scene = null;
    this.hasBones = clip.nodes.some((node) => !node.prop && node.above && !node.above.prop);
    const poses = clip.spread(48).map((sample) => this.pointsOf(clip.pose(sample)));
    const all = boxOf(poses.flat());
    const sides = poses.map((points) => boxOf(points).sides);
    const own = median(sides.map(lengthOf));
    this.follows = clip.nodes.length > 1 && own > lengthOf(all.sides) / 1000;
    this.middle = all.middle;
    this.size = (this.follows ? own : lengthOf(all.sides)) || 1;
    // Where the file does not say, a figure stands upright and a path keeps to the ground.
    const [y, z] = [1, 2].map((axis) =>
      this.follows ? median(sides.map((each) => each[axis])) : -all.sides[axis],
    );
    const guess = this.follows ? z > 1.5 * y : 1.5 * z > y;
    const [right, up, front] = (clip.axes ?? (guess ? [1, 3, -2] : [1, 2, 3])).map((axis) =>
      times(IDENTITY[Math.abs(axis) - 1], Math.sign(axis)),
    );
    this.places = poses.flat();
    Object.assign(this, { yaw: 0.5, pitch: 0.3, zoom: 1, trail: null });
    this.setUp([right, up, front]);
  }

  setUp(basis) {
    this.basis = basis;
    [this.ground] = endsOf(this.places.map((point) => dot(point, basis[1])));
    this.draw();
  }

  get upName() {
    const axis = this.basis[1].findIndex((each) => each !== 0);
    return `${this.basis[1][axis] < 0 ? '-' : ''}${'XYZ'[axis]}`;
  }

  // The next quarter turn about the axis to the right.
  turnUp() {
    const [right, up, front] = this.basis;
    this.setUp([right, front, times(up, -1)]);
  }

  // A root that stays at the origin while the body walks off is no part of the body.
  isAnchor(node, world) {
    return this.hasBones && this.clip.nodes.length > 8 && lengthOf(world.get(node)[3]) === 0;
  }

  pointsOf(world) {
    const counts = (node) => !node.prop && !this.isAnchor(node, world);
    return this.clip.nodes
      .filter(counts)
      .flatMap((node) =>
        [[0, 0, 0], ...(node.tips ?? [])].map((point) => placed(point, world.get(node))),
      )
      .filter(isPlace);
  }

  // `marks` has for a node the tone of its findings, and whether one is in this frame.
  show(world, chosen, marks) {
    if (this.trail?.node !== chosen) {
      this.trail = chosen && { node: chosen, path: this.clip.path(chosen, 400) };
    }
    const points = this.pointsOf(world);
    if (this.follows && points.length > 0) this.middle = boxOf(points).middle;
    this.scene = { world, chosen, marks };
    this.draw();
  }

  orbit(yaw, pitch, zoom = 1) {
    this.yaw -= yaw;
    this.pitch = Math.max(Math.min(this.pitch + pitch, 1.57), -1.57);
    this.zoom = Math.max(Math.min(this.zoom * zoom, 200), 0.05);
    this.draw();
  }

  // In the pixels of the page, from the canvas's corner. A closer look centres on the chosen joint.
  project(point) {
    const chosen = this.scene.world.get(this.scene.chosen)?.[3] ?? [NaN];
    const middle = isPlace(chosen)
      ? mixed(this.middle, chosen, Math.max(1 - 1 / this.zoom, 0))
      : this.middle;
    const [x, y, z] = this.basis.map((axis) => dot(plus(point, middle, -1), axis));
    const [sin, cos] = [Math.sin(this.yaw), Math.cos(this.yaw)];
    const height = y * Math.cos(this.pitch) - (x * sin + z * cos) * Math.sin(this.pitch);
    const scale =
      (0.9 * this.zoom * Math.min(this.width, this.height * (this.follows ? 1 : 1.4))) / this.size;
    return [this.width / 2 + scale * (x * cos - z * sin), this.height / 2 - scale * height];
  }

  nodeAt(pointer) {
    const distance = (node) =>
      lengthOf(plus(this.project(this.scene.world.get(node)[3]), pointer, -1));
    return this.clip.nodes
      .filter((node) => distance(node) < 14)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  line(points, colour, width, alpha = 1) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    pen.beginPath();
    points.forEach((point, index) => {
      pen[index > 0 && isPlace(points[index - 1]) ? 'lineTo' : 'moveTo'](...this.project(point));
    });
    pen.stroke();
  }

  disc(point, colour, radius, filled) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5, globalAlpha: 1 });
    pen.beginPath();
    pen.arc(...this.project(point), radius, 0, 2 * Math.PI);
    pen[filled ? 'fill' : 'stroke']();
  }

  // Its lines stay where they are in the scene, and so show the figure's way.
  drawGround(colour) {
    const [right, up, front] = this.basis;
    const step = 2 ** Math.round(Math.log2(this.size / 5));
    const at = (x, z) => plus(plus(times(up, this.ground), right, x * step), front, z * step);
    const [x, z] = [right, front].map((axis) => Math.round(dot(this.middle, axis) / step));
    for (let i = -4; i <= 4; ++i) {
      this.line([at(x + i, z - 4), at(x + i, z + 4)], colour, 1);
      this.line([at(x - 4, z + i), at(x + 4, z + i)], colour, 1);
    }
  }

  // The longest is `length` long. The edges of their box show where they are not at right angles.
  drawAxes(m, length, colours, inFull) {
    const longest = Math.max(...m.slice(0, 3).map(lengthOf)) || 1;
    const axes = m.slice(0, 3).map((axis) => times(axis, length / longest));
    axes.forEach((axis, index) => {
      const tip = plus(m[3], axis);
      this.line([m[3], tip], colours[index], inFull ? 2.5 : 1.2, inFull ? 1 : 0.7);
      if (!inFull) return;
      const next = axes[(index + 1) % 3];
      this.line([tip, plus(tip, next), plus(m[3], next)], colourOf('quiet'), 1, 0.45);
      Object.assign(this.pen, { fillStyle: colours[index], globalAlpha: 1 });
      this.pen.fillText('xyz'[index], ...this.project(plus(m[3], axis, 1.22)));
    });
  }

  draw() {
    const { canvas, pen, scene } = this;
    if (!scene || canvas.clientWidth === 0) return;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = times([this.width, this.height], devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, {
      lineCap: 'round',
      lineJoin: 'round',
      font: 'bold 12px system-ui, sans-serif',
      textAlign: 'center',
      textBaseline: 'middle',
    });
    const [ink, quiet, ...axisColours] = ['ink', 'quiet', 'x', 'y', 'z'].map(colourOf);
    const length = this.size / 6 / Math.max(this.zoom, 1) ** 0.75;
    this.drawGround(colourOf('line'));
    if (this.trail && !this.hasBones) {
      const { path } = this.trail;
      this.line(
        path.map((m) => m[3]),
        quiet,
        1.2,
      );
      const step = Math.ceil(path.length / 24);
      path
        .filter((_, i) => i % step === 0 && !this.follows)
        .forEach((m) => this.drawAxes(m, length / 3, axisColours));
    }
    for (const [node, m] of scene.world) {
      if (!node.prop && node.above && !node.above.prop) {
        const from = scene.world.get(node.above)[3];
        const isStalk = this.isAnchor(node.above, scene.world) && lengthOf(m[3]) > this.size / 4;
        this.line(
          [from, m[3]],
          ink,
          isStalk ? 1 : node.above === scene.chosen ? 4 : 2.2,
          isStalk ? 0.3 : 0.8,
        );
      }
      for (const tip of node.tips ?? []) this.line([m[3], placed(tip, m)], ink, 2.2, 0.8);
      if (!this.hasBones && node !== scene.chosen) this.drawAxes(m, length / 3, axisColours);
      this.disc(m[3], node.prop ? quiet : ink, 2.2, !node.prop);
    }
    for (const [node, { tone, now }] of scene.marks) {
      this.disc(scene.world.get(node)[3], colourOf(tone), 5.5, now);
    }
    if (scene.chosen) this.drawAxes(scene.world.get(scene.chosen), length, axisColours, true);
  }
}
