// A scenario's text, which may hold comments, and changes to it that keep the rest as it is written.
import { parse, parseTree } from "jsonc-parser";

/** @import { Node, ParseError } from "jsonc-parser" */

/** @typedef {{ from: number, to: number, insert: string }} Edit */

const SYNTAX = { allowTrailingComma: true };

/** @param {unknown} value @returns {value is Record<string, any>} */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Null unless the text is one object. @param {string} text */
export function parseScenario(text) {
  /** @type {ParseError[]} */
  const errors = [];
  try {
    const value = parse(text, errors, SYNTAX);
    return errors.length === 0 && isObject(value) ? value : null;
  } catch {
    return null; // It nests deeper than the stack.
  }
}

/** @param {unknown} value @returns {string} */
function oneLine(value) {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return `{${Object.entries(value).map(memberText).join(", ")}}`;
}

/** @param {[string, unknown]} member */
const memberText = ([key, value]) => `${JSON.stringify(key)}: ${oneLine(value)}`;

/** @param {Node} node */
const endOf = (node) => node.offset + node.length;

/** @param {Node} member @returns {[string, Node]} */
const keyAndValue = ({ children = [] }) => [children[0].value, children[1]];

/**
 * Null if no member stays.
 * @param {string} text
 * @param {Node[]} members
 * @param {Record<string, unknown>} value
 */
function objectEdits(text, members, value) {
  const keys = members.map((member) => keyAndValue(member)[0]);
  const lastKept = keys.findLastIndex((key) => Object.hasOwn(value, key));
  if (lastKept < 0) return null;

  const edits = members.slice(0, lastKept + 1).flatMap((member, at) => {
    const [key, node] = keyAndValue(member);
    if (Object.hasOwn(value, key)) return editsOf(text, node, value[key]);
    return [{ from: member.offset, to: members[at + 1].offset, insert: "" }];
  });
  const gap = /\n *$/.exec(text.slice(0, members[lastKept].offset))?.[0] ?? " ";
  const added = Object.entries(value).filter(([key]) => !keys.includes(key));
  const insert = added.map((member) => `,${gap}${memberText(member)}`).join("");
  return [
    ...edits,
    { from: endOf(members[lastKept]), to: endOf(members[keys.length - 1]), insert },
  ];
}

/**
 * @param {string} text
 * @param {Node} node
 * @param {unknown} value
 * @returns {Edit[]} In the order of the text.
 */
function editsOf(text, node, value) {
  const { type, children = [] } = node;
  if (type === "array" && Array.isArray(value) && value.length === children.length) {
    return children.flatMap((child, at) => editsOf(text, child, value[at]));
  }
  if (type !== "array" && type !== "object" && node.value === value) return [];
  const edits = type === "object" && isObject(value) && objectEdits(text, children, value);
  return edits || [{ from: node.offset, to: endOf(node), insert: oneLine(value) }];
}

/**
 * The text, changed only where it differs from the value.
 * @param {string} text
 * @param {unknown} value
 */
export function rewrite(text, value) {
  const root = parseTree(text, [], SYNTAX);
  if (!root) return oneLine(value);
  return editsOf(text, root, value).reduceRight(
    (changed, { from, to, insert }) => changed.slice(0, from) + insert + changed.slice(to),
    text,
  );
}
