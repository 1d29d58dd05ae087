// Making elements. Text from a game only ever reaches the page as a text node or a property.

const $ = (id) => document.getElementById(id);

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

const fieldset = (legend, children) => make("fieldset", {}, make("legend", {}, legend), ...children);
const counted = (number) => number.toLocaleString("en");
const encodePath = (path) => path.split("/").map(encodeURIComponent).join("/");
