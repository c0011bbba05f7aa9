/** Little enough text for the page to lay out between two keys, and little enough work to wait for. */
export const limits = { length: 5000, nodes: 3000, work: 2_000_000, digits: 2000 }
