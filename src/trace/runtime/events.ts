import type { Event } from "./fate.js";

export const PRINTED: Event = { fate: "escaped", how: "printed" };
export const AS_TEXT: Event = { fate: "escaped", how: "turned into text" };
export const AS_JSON: Event = { fate: "escaped", how: "turned into JSON" };
export const AS_DATE: Event = { fate: "escaped", how: "became a Date" };
export const AS_INTEGER: Event = { fate: "used", how: "became an integer" };
