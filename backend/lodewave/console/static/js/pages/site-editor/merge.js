// Merging two edits of one layout.
import { freeName } from "./things.js";

const SETTINGS = {
  name: "the site's name",
  north_deg: "north",
  image_frame: "the picture's scale or place",
  plan: "the plan",
  transmitter: "the transmitter",
  entrance: "the entrance",
  path_loss: "the path loss",
};

const isObject = (value) => value?.constructor === Object;

export function same(a, b) {
  if (a === b) return true;
  if (!a || !b || typeof a !== "object" || a.constructor !== b.constructor) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], b[key]));
}

const textOf = (feature) =>
  JSON.stringify(feature, (_, value) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );

/** Where both changed the same value, `prefer` decides, and `clashes` names it. */
export function merge(base, mine, theirs, prefer = "mine") {
  const clashes = new Set();

  function value(was, my, their, key, what) {
    if (same(my, was)) return their;
    if (same(their, was) || same(my, their)) return my;
    if (key === "receivers")
      return byKey(
        was,
        my,
        their,
        (one) => one.id,
        (one) => one.settings.name,
      );
    if (key === "access_points")
      return byKey(
        was,
        namedApart(was, my, their),
        their,
        (one) => one.name,
        (one) => one.name,
      );
    if (key === "features" || key === "other_features") return features(was ?? [], my ?? [], their ?? []);
    if (isObject(my) && isObject(their)) {
      const keys = Object.keys({ ...their, ...my });
      const pairs = keys.map((one) => [one, value(was?.[one], my[one], their[one], one, what ?? SETTINGS[one])]);
      return Object.fromEntries(pairs.filter(([, merged]) => merged !== undefined));
    }
    clashes.add(what ?? key);
    return prefer === "mine" ? my : their;
  }

  function byKey(was, my, their, keyOf, nameOf) {
    const lists = [was, my, their].map((list) => new Map(list.map((one) => [keyOf(one), one])));
    return [...new Set([...their, ...my].map(keyOf))].flatMap((key) => {
      const versions = lists.map((list) => list.get(key));
      return value(...versions, null, nameOf(versions[1] ?? versions[2])) ?? [];
    });
  }

  /** Features have no ids, so one that was edited is one removed and one added. */
  function features(was, my, their) {
    const [old, mineNow, theirsNow] = [was, my, their].map((list) => new Map(list.map((one) => [textOf(one), one])));
    const added = (now) => [...now].filter(([text]) => !old.has(text) && !(mineNow.has(text) && theirsNow.has(text)));
    const [myNew, theirNew] = [added(mineNow), added(theirsNow)];
    const labelOf = ({ properties }) => properties?.name ?? { floor: "the outline" }[properties?.kind];
    const contested = [...old]
      .filter(([text]) => !mineNow.has(text) && !theirsNow.has(text))
      .map(([, one]) => labelOf(one));
    const isRival = ([, one]) => labelOf(one) !== undefined && contested.includes(labelOf(one));
    for (const [, one] of [...myNew, ...theirNew].filter(isRival)) clashes.add(labelOf(one));
    if (contested.includes(undefined) && myNew.length && theirNew.length)
      clashes.add("an obstacle (both versions are kept)");
    const beaten = new Set((prefer === "mine" ? theirNew : myNew).filter(isRival).map(([text]) => text));
    const kept = [...theirsNow].filter(([text]) => mineNow.has(text) || !old.has(text));
    return [...kept, ...myNew].filter(([text]) => !beaten.has(text)).map(([, one]) => one);
  }

  const layout = value(base, mine, theirs);
  const rescaled = (edit) => base.settings.image_frame?.metres_per_px !== edit.settings.image_frame?.metres_per_px;
  if (rescaled(mine) !== rescaled(theirs) && !same(mine, base) && !same(theirs, base)) {
    clashes.add("the layout, while one of you rescaled the picture");
  }
  return { layout, clashes: [...clashes] };
}

/** Two people who each add "AP 1" have added two access points. */
function namedApart(was, my, their) {
  const isTwin = (one) =>
    !was.some(({ name }) => name === one.name) && their.some((other) => other.name === one.name && !same(other, one));
  return my.map((one) =>
    isTwin(one)
      ? {
          ...one,
          name: freeName(
            one.name,
            [...my, ...their].map(({ name }) => name),
            2,
          ),
        }
      : one,
  );
}
