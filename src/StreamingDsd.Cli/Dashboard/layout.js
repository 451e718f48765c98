// Places a group's members by stress majorisation (Gansner, Koren and North, 2004): the distance between two members
// on the page approaches the number of edges between them.
//
// The force layout of ECharts is not used, because it shakes at every update and does not keep to its frame. This one
// starts from the former places and takes only a few steps, so a member stays where the eye left it.

/** @typedef {{ x: number, y: number }} Point */

const FIRST_STEPS = 120;
const LATER_STEPS = 20;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * @param {string[]} members
 * @param {number[][]} neighbours For each member, the indexes of its neighbours.
 * @param {Map<string, Point>} former
 * @returns {Point[]}
 */
export function layOut(members, neighbours, former) {
  const distances = members.map((_, member) => measureFrom(member, neighbours));
  const points = members.map((member, index) => {
    const friend = neighbours[index].map(other => former.get(members[other])).find(Boolean) ?? { x: 0, y: 0 };
    const radius = Math.sqrt((index + 1) / members.length), angle = index * GOLDEN_ANGLE;
    return { x: friend.x + radius * Math.cos(angle), y: friend.y + radius * Math.sin(angle), ...former.get(member) };
  });

  const isMostlyNew = 2 * members.filter(member => former.has(member)).length < members.length;
  for (let step = isMostlyNew ? FIRST_STEPS : LATER_STEPS; step > 0; step--) {
    points.forEach((point, index) => relax(point, points, distances[index]));
  }

  return points;
}

/**
 * Counts the edges to each member. What is out of reach lies just beyond the rest.
 * @param {number} start
 * @param {number[][]} neighbours
 */
function measureFrom(start, neighbours) {
  const distances = neighbours.map(() => -1);
  const reached = [start];
  distances[start] = 0;
  for (const member of reached) {
    if (reached.length === neighbours.length) break;
    for (const other of neighbours[member]) {
      if (distances[other] < 0) {
        distances[other] = distances[member] + 1;
        reached.push(other);
      }
    }
  }

  const beyond = Math.max(...distances, 2) + 1;
  return distances.map(distance => (distance < 0 ? beyond : distance));
}

/**
 * Moves a point to the weighted mean of where the others want it.
 * @param {Point} point
 * @param {Point[]} points
 * @param {number[]} distances
 */
function relax(point, points, distances) {
  let x = 0, y = 0, weights = 0;
  points.forEach((other, index) => {
    const wanted = distances[index];
    if (wanted === 0) return;
    const dx = point.x - other.x, dy = point.y - other.y;
    const stretch = wanted / (Math.sqrt(dx * dx + dy * dy) || 1), weight = 1 / (wanted * wanted);
    x += weight * (other.x + stretch * dx);
    y += weight * (other.y + stretch * dy);
    weights += weight;
  });

  if (weights > 0) Object.assign(point, { x: x / weights, y: y / weights });
}
