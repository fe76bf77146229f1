import htm from "htm";
import { h } from "preact";

/** A template of elements. Values put into it become text, never markup. */
export const html = htm.bind(h);
