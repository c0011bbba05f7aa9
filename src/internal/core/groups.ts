/** Adds a value to the group under a key, and starts that group if there is none. */
export const addToGroup = <Key, A>(groups: Map<Key, Array<A>>, key: Key, value: NoInfer<A>): void => {
  const group = groups.get(key)
  if (group === undefined) groups.set(key, [value])
  else group.push(value)
}
