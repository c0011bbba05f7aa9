/** Up to this length, insertion is quicker than setting up the engine's sort. Most lists of parts are this short. */
const SHORT = 10

/** Like `items.sort(compare)`: it keeps the order of equals, and gives back the same array. */
export const sortInPlace = <A>(items: Array<A>, compare: (a: A, b: A) => number): Array<A> => {
  if (items.length > SHORT) return items.sort(compare)
  for (let next = 1; next < items.length; next++) {
    const item = items[next]
    let at = next
    for (; at > 0 && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1]
    items[at] = item
  }
  return items
}
