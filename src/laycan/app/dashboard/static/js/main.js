import { render } from "preact";
import { html } from "app/html.js";
import { Shell } from "app/shell.js";

// Charts measure their labels once, so the typeface has to be there first. Without it a system one serves.
await document.fonts.load("13px Inter").catch(() => {});
render(html`<${Shell} />`, document.getElementById("app"));
