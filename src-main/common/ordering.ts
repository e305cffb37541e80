/**
 * Sorts `order`, a list of places from `start` on, by their values. Yesterday's order is nearly
 * today's, so an insertion sort has little to do.
 */
export function sortAgain(order: Int32Array, values: Float64Array, start: number): void {
  for (let at = 1; at < order.length; at++) {
    const place = order[at];
    const value = values[start + place];
    let to = at;
    for (; to > 0 && values[start + order[to - 1]] > value; to--) order[to] = order[to - 1];
    order[to] = place;
  }
}
