import { html } from "app/html.js";
import { Field } from "app/ui/controls.js";

export const UNSETTLED = ["", "Ask me if unclear"];
const DATE_ORDERS = [
  UNSETTLED,
  ["dmy", "dmy: 03/04 is 3 April"],
  ["mdy", "mdy: 03/04 is 4 March"],
  ["ymd", "ymd: year first"],
];
const DECIMALS = [UNSETTLED, ["point", "point: 1,500.25"], ["comma", "comma: 1.500,25"]];

/** How a spreadsheet writes its dates and numbers. */
export const Conventions = () => html`
  <${Field} label="Date order" name="date_order" choices=${DATE_ORDERS} />
  <${Field} label="Decimal mark" name="decimal_mark" choices=${DECIMALS} />`;
