// Building elements. Strings always become text, never markup.

const SVG_TAGS = new Set(["svg", "g", "path", "circle", "line", "rect", "polygon", "polyline", "text"]);

/** h("a", {href, class, onclick, style: {color}}, ...children). The properties may be left out. */
export function h(tag, ...rest) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  const { value, ...properties } = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, setting] of Object.entries(properties)) {
    if (setting == null || setting === false) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), setting);
    else if (name === "style") for (const rule of Object.entries(setting)) element.style.setProperty(...rule);
    else element.setAttribute(name, setting === true ? "" : setting);
  }
  fill(element, rest);
  if (value != null) element.value = value;
  return element;
}

/** Replaces an element's children. Lists are flattened; null, undefined and false are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

const loading = new Map();

/** Loads a stylesheet or a classic script, once. */
export function load(url) {
  if (!loading.has(url)) {
    loading.set(url, new Promise((onload, fail) => {
      const onerror = () => {
        loading.delete(url);
        fail(new Error("part of the console did not load; check that the server is running"));
      };
      const [tag, source] = url.endsWith(".css") ? ["link", { rel: "stylesheet", href: url }] : ["script", { src: url }];
      document.head.append(h(tag, { ...source, onload, onerror }));
    }));
  }
  return loading.get(url);
}

/** The present value of one of base.css's colours, for what is drawn on a canvas. */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
