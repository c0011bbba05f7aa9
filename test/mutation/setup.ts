import * as fc from "fast-check"

// Any failure kills a mutant, so there is no need to shrink it.
fc.configureGlobal({ ...fc.readConfigureGlobal(), endOnFailure: true })
