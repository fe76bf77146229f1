// A scenario keeps moments as the user wrote them. This reads them by the service's rules.
import { DAY } from "app/format.js";

const DATE = /^(\d{4})-?(?:(\d\d)-?(\d\d)|W(\d\d)(?:-?(\d))?)(?:.(.+))?$/;
const TIME = /^(\d\d)(?::?(\d\d))?(?::?(\d\d(?:[.,]\d+)?))?\s?(Z|[+-].+)?$/;
const wallClocks = new Map();

/** Milliseconds since 1970. With no offset `text` is local to `zone`; a bare date that closes a window is its end. */
export function parseMoment(text, zone = "UTC", { closesWindow = false } = {}) {
  const [, year, month, day, week, weekday = 1, time] = DATE.exec(text) ?? [];
  const midnight = week ? weekDate(year, week, weekday) : Date.UTC(year, month - 1, day);
  if (!time) return fromLocal(midnight + (closesWindow ? DAY : 0), zone);
  const wall = midnight + timeOfDay(time);
  const offset = TIME.exec(time)?.[4];
  if (!offset) return fromLocal(wall, zone);
  return offset === "Z" ? wall : wall - Number(`${offset[0]}1`) * timeOfDay(offset.slice(1));
}

export const parsePeriod = ({ from, to }, zone) => ({
  from: parseMoment(from, zone),
  to: parseMoment(to, zone, { closesWindow: true }),
});

function timeOfDay(text) {
  const [, hours, minutes = 0, seconds = "0"] = TIME.exec(text) ?? [];
  return (hours * 3600 + minutes * 60 + Number(seconds.replace(",", "."))) * 1000;
}

function weekDate(year, week, weekday) {
  const fourthOfJanuary = new Date(Date.UTC(year, 0, 4));
  return fourthOfJanuary.getTime() + ((week - 1) * 7 + (weekday - (fourthOfJanuary.getUTCDay() || 7))) * DAY;
}

/** A local time that a change of clocks skips or repeats takes the offset from before the change. */
function fromLocal(wall, zone) {
  if (zone === "UTC" || Number.isNaN(wall)) return wall;
  const offsets = [offsetAt(wall - DAY, zone), offsetAt(wall + DAY, zone)];
  return wall - (offsets.find((offset) => offsetAt(wall - offset, zone) === offset) ?? offsets[0]);
}

/** Null for a zone that this browser does not know: its moments are then left out rather than guessed. */
function wallClock(timeZone) {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return null;
  }
}

function offsetAt(moment, timeZone) {
  if (!wallClocks.has(timeZone)) wallClocks.set(timeZone, wallClock(timeZone));
  if (!wallClocks.get(timeZone)) return NaN;
  const [, sign, size] = /GMT(?:([+-])(.+))?$/.exec(wallClocks.get(timeZone).format(moment));
  return sign ? Number(`${sign}1`) * timeOfDay(size) : 0;
}
