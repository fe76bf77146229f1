// Figures and moments as a chartering desk reads them. Moments are shown in UTC.
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const NONE = "–";

function numberFormat(options) {
  const { format } = new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  return (value) => (value == null ? NONE : format(value).replace("-", "−"));
}

export const whole = numberFormat({ maximumFractionDigits: 0 });
export const tenths = numberFormat({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const hundredths = numberFormat({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const compact = numberFormat({ notation: "compact", maximumSignificantDigits: 4 });
export const exact = numberFormat({ maximumFractionDigits: 4 });
const significant = numberFormat({ maximumSignificantDigits: 3 });

/** Money or a quantity: whole units, but three digits where the unit is large (millions, kilotonnes). */
export const amount = (value) => (Math.abs(value) < 100 && isSome(value) ? significant : whole)(value);
/** False for what is only rounding. */
export const isSome = (value) => Math.abs(value) > 1e-4;
export const signed = (value) => (value > 1e-4 ? `+${amount(value)}` : amount(value));
export const knots = (speed) => speed && `${tenths(speed)} kn`;
export const percent = (value) => (value == null ? NONE : `${tenths(value)}%`);
export const counted = (count, one, many = `${one}s`) => `${whole(count)} ${count === 1 ? one : many}`;
export const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");

export function duration(hours) {
  if (hours == null) return NONE;
  if (hours === 0) return "0 h";
  if (hours < 1 / 60) return `${(hours < 1 / 360 ? tenths : whole)(hours * 3600)} s`;
  if (hours < 1) return `${whole(hours * 60)} min`;
  return hours < 48 ? `${tenths(hours)} h` : `${tenths(hours / 24)} days`;
}

export function sentence(code) {
  const words = code.replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const wayOf = ({ via }) => (via?.length ? ` via ${via.map(sentence).join(" and ")}` : "");

function momentFormat(layout) {
  return (moment) => {
    const date = new Date(moment ?? NaN);
    if (Number.isNaN(date.getTime())) return NONE;
    const [, day, month, year, time] = date.toUTCString().split(" ");
    return layout(`${Number(day)} ${month}`, year, time.slice(0, 5));
  };
}

export const day = momentFormat((date) => date);
export const dayAndYear = momentFormat((date, year) => `${date} ${year}`);
export const dayAndTime = momentFormat((date, year, time) => `${date} ${time}`);
export const fullMoment = momentFormat((date, year, time) => `${date} ${year} ${time}`);
export const period = (span) => (span ? `${dayAndTime(span.from)} – ${dayAndTime(span.to)}` : NONE);
