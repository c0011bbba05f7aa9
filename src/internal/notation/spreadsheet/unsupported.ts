/** The spreadsheet features that are not supported, so that an error can name them. */
import { clip } from "../../core/names.ts"
import type { Problem } from "../../parser/error.ts"

/** The problem of an unsupported feature. `feature` is a plural noun, and becomes the `command` of the reason. */
export const unsupported = (feature: string, suggestion?: string): Problem => ({
  reason: { _tag: "UnsupportedCommand", command: feature },
  description: `${feature[0].toUpperCase()}${feature.slice(1)} are not supported`,
  suggestion
})

const FAMILIES: Readonly<Record<string, string>> = {
  text: `CHAR CLEAN CODE CONCAT CONCATENATE DOLLAR EXACT FIND FIXED LEFT LEN LOWER MID NUMBERVALUE PROPER REPLACE REPT
    RIGHT SEARCH SUBSTITUTE T TEXT TEXTJOIN TRIM UPPER VALUE`,
  "dates and times": `DATE DATEDIF DATEVALUE DAY DAYS DAYS360 EDATE EOMONTH HOUR MINUTE MONTH NETWORKDAYS NOW SECOND
    TIME TIMEVALUE TODAY WEEKDAY WEEKNUM WORKDAY XIRR XNPV YEAR YEARFRAC`,
  lookups: `ADDRESS COLUMN COLUMNS GETPIVOTDATA HLOOKUP INDEX INDIRECT LOOKUP MATCH OFFSET ROW ROWS VLOOKUP XLOOKUP
    XMATCH`,
  criteria: "AVERAGEIF AVERAGEIFS COUNTIF COUNTIFS MAXIFS MINIFS SUMIF SUMIFS",
  "what cells hold or show": `AGGREGATE CELL COUNTA COUNTBLANK ISBLANK ISLOGICAL ISNONTEXT ISNUMBER ISTEXT N
    SUBTOTAL TYPE`,
  "kinds of error": "ERROR.TYPE IFNA ISERR ISNA NA",
  arrays: "FILTER MDETERM MINVERSE MMULT SEQUENCE SORT TRANSPOSE UNIQUE",
  "random numbers": "RAND RANDARRAY RANDBETWEEN"
}

/** The problem of calling a function that spreadsheets have for something other than numbers, if this is one. */
export const unsupportedFunction = (name: string): Problem | undefined => {
  const upper = name.toUpperCase()
  const family = Object.keys(FAMILIES).find((key) => FAMILIES[key].split(/\s+/).includes(upper))
  if (family === undefined) return undefined
  return {
    reason: { _tag: "UnknownFunction", name },
    description: `${clip(upper)} is not supported: it deals with ${family}`,
    suggestion: "Compute that part elsewhere, and put a name in its place."
  }
}

const NUMERIC =
  /^(?:[IP]PMT|ISPMT|NPER|RATE|M?IRR|SLN|SYD|D?DB|(?:AVERAGE|MAX|MIN|STDEVP?|VARP?)A|FACTDOUBLE|MODE|IM\w+)$/i

/** Whether a name is a known but unsupported numeric function, so that no similar name should be suggested. */
export const isNumericFunction = (name: string): boolean => NUMERIC.test(name)
