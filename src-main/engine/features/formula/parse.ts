// From a formula's text to its terms. Acorn reads the syntax, and only what the vocabulary has gets through.

import { type AnyNode, type CallExpression, parse } from 'acorn';
import { suggestion } from '../../../common/phrases';
import {
  FUNCTIONS,
  type FunctionName,
  type InputName,
  INPUTS,
  MOST,
  type Operator,
  OPERATORS,
  signatureOf,
} from './vocabulary';

/** Characters of the text, from 0, and without the last. */
export interface Place {
  start: number;
  end: number;
}

export interface Call {
  kind: 'call';
  name: FunctionName;
  /** Those that vary by date. */
  operands: Term[];
  days?: number;
  /** A market or an imported series. */
  subject?: Place & { name: string };
}

export type Term =
  | { kind: 'number'; value: number }
  | { kind: 'input'; name: InputName }
  | { kind: 'operation'; operator: Operator | 'negative' | 'choice'; operands: Term[] }
  | Call;

export class FormulaFault extends Error {
  readonly place: Place;

  constructor(message: string, { start, end }: Place) {
    super(message);
    this.place = { start, end };
  }
}

const BOTH = 'Multiply two comparisons for "and", and add them for "or".';
const POWER = 'Multiply for a power, or use sqrt(x).';
const INSTEAD: Partial<Record<string, string>> = {
  '&&': BOTH,
  '||': BOTH,
  '&': BOTH,
  '|': BOTH,
  '**': POWER,
  '^': POWER,
  '=': 'To compare, write ==.',
  '===': 'Write ==.',
  '!==': 'Write !=.',
};
const PARTS = 'A formula has numbers, inputs, functions, + - * /, comparisons and a ? b : c.';

const isInput = (name: string): name is InputName => Object.hasOwn(INPUTS, name);
const isFunction = (name: string): name is FunctionName => Object.hasOwn(FUNCTIONS, name);
const isComparison = (node: AnyNode) =>
  node.type === 'BinaryExpression' && /[<>=]/.test(node.operator);

function daysOf(node: AnyNode, name: FunctionName): number {
  const [least, most] = name === 'imported' ? [0, MOST.lagDays] : [1, MOST.days];
  const value = node.type === 'Literal' ? node.value : undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most)
    return value;
  throw new FormulaFault(
    `In ${signatureOf(name)}, write the days out as a whole number from ${least} to ${most}.`,
    node,
  );
}

function subjectOf(node: AnyNode, name: FunctionName): Call['subject'] {
  const text = node.type === 'Literal' && typeof node.value === 'string' ? node.value.trim() : '';
  if (text === '')
    throw new FormulaFault(`In ${signatureOf(name)}, write the name in quotes.`, node);
  return { name: name === 'of' ? text.toUpperCase() : text, start: node.start, end: node.end };
}

function callOf(node: CallExpression, depth: number): Call {
  const { callee, arguments: given } = node;
  if (callee.type !== 'Identifier')
    throw new FormulaFault('Write * before the bracket, to multiply.', node);
  const { name } = callee;
  if (isInput(name))
    throw new FormulaFault(
      `${name} is an input, and takes no brackets. For its past, write lag(${name}, 5).`,
      node,
    );
  if (name === 'max' || name === 'min')
    throw new FormulaFault(
      `There is no function "${name}". Over a window, write ${signatureOf(name === 'max' ? 'highest' : 'lowest')}. Of two values, write x ${name === 'max' ? '>' : '<'} y ? x : y.`,
      callee,
    );
  if (!isFunction(name))
    throw new FormulaFault(
      `There is no function "${name}". ${suggestion(name, Object.keys(FUNCTIONS))}`,
      callee,
    );
  const takes = Object.values(FUNCTIONS[name].takes);
  const lacksLag = name === 'imported' && given.length === 1;
  if (given.length !== takes.length && !lacksLag)
    throw new FormulaFault(`Write it as ${signatureOf(name)}.`, node);
  const call: Call = { kind: 'call', name, operands: [] };
  given.forEach((argument, at) => {
    if (takes[at] === 'days') call.days = daysOf(argument, name);
    else if (takes[at] === 'name') call.subject = subjectOf(argument, name);
    else call.operands.push(termOf(argument, depth + 1));
  });
  return call;
}

function termOf(node: AnyNode, depth: number): Term {
  if (depth > MOST.depth)
    throw new FormulaFault(
      `This lies more than ${MOST.depth} steps deep. Simplify it, or split it into two signals.`,
      node,
    );
  const operation = (operator: Operator | 'negative' | 'choice', ...parts: AnyNode[]): Term => ({
    kind: 'operation',
    operator,
    operands: parts.map((part) => termOf(part, depth + 1)),
  });
  switch (node.type) {
    case 'ParenthesizedExpression':
      return termOf(node.expression, depth);
    case 'Literal':
      if (typeof node.value === 'number' && Number.isFinite(node.value))
        return { kind: 'number', value: node.value };
      throw new FormulaFault(
        'This is no number. A name in quotes belongs in of() or imported().',
        node,
      );
    case 'Identifier':
      if (isInput(node.name)) return { kind: 'input', name: node.name };
      throw new FormulaFault(
        isFunction(node.name)
          ? `Write it as ${signatureOf(node.name)}.`
          : `There is no input "${node.name}". ${suggestion(node.name, Object.keys(INPUTS))}`,
        node,
      );
    case 'CallExpression':
      return callOf(node, depth);
    case 'ConditionalExpression':
      return operation('choice', node.test, node.consequent, node.alternate);
    case 'UnaryExpression':
      if (node.operator === '+') return termOf(node.argument, depth);
      if (node.operator === '-') return operation('negative', node.argument);
      break;
    case 'BinaryExpression': {
      if (isComparison(node) && [node.left, node.right].some(isComparison))
        throw new FormulaFault(`Compare two things at a time. ${BOTH}`, node);
      const operator = OPERATORS.find((own) => own === node.operator);
      if (operator) return operation(operator, node.left, node.right);
      break;
    }
    case 'SequenceExpression':
      throw new FormulaFault(
        'A comma only separates what a function takes. Write numbers as 1000 or 0.5.',
        node,
      );
    case 'MemberExpression':
      throw new FormulaFault('For an earlier value, write lag(x, days).', node);
    default:
  }
  throw new FormulaFault(
    'operator' in node
      ? `A formula has no "${node.operator}". ${INSTEAD[node.operator] ?? PARTS}`
      : `This cannot stand in a formula. ${PARTS}`,
    node,
  );
}

function syntaxOf(text: string): AnyNode {
  const onComment = (_isBlock: boolean, _comment: string, start: number, end: number) => {
    throw new FormulaFault('A formula has no comments. To divide, write one /.', { start, end });
  };
  try {
    // As a module, so that 010 is not read as 8.
    const { body } = parse(text, {
      ecmaVersion: 2020,
      sourceType: 'module',
      preserveParens: true,
      onComment,
    });
    const [first, second] = [body.at(0), body.at(1)];
    if (second) throw new FormulaFault('An operator is missing before this.', second);
    if (first?.type === 'ExpressionStatement') return first.expression;
    throw new FormulaFault(
      `This cannot stand in a formula. ${PARTS}`,
      first ?? { start: 0, end: text.length },
    );
  } catch (error) {
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    const start = Number(error.pos);
    const [word = ''] = /^(\w+|\S)/u.exec(text.slice(start)) ?? [];
    throw new FormulaFault(
      word === ''
        ? 'The formula ends too soon. A bracket or a value is missing.'
        : /^["']/.test(word)
          ? 'Check the quotes, and the comma before them.'
          : `"${word}" cannot stand here. Look for a missing operator, comma or bracket.`,
      word === ''
        ? { start: Math.max(text.trimEnd().length - 1, 0), end: text.length }
        : { start, end: start + word.length },
    );
  }
}

export function termsWithin(term: Term): Term[] {
  return [term, ...('operands' in term ? term.operands.flatMap(termsWithin) : [])];
}

export function isAcrossMarkets(term: Term): boolean {
  return term.kind === 'call' && (term.name === 'rank' || term.name === 'demean');
}

/** Throws a `FormulaFault`. */
export function parseFormula(text: string): Term {
  const whole = { start: 0, end: text.length };
  if (text.trim() === '') throw new FormulaFault('Write a formula, such as mean(ret, 63).', whole);
  if (text.length > MOST.characters)
    throw new FormulaFault(
      `Use at most ${MOST.characters} characters, or split it into two signals.`,
      { ...whole, start: MOST.characters },
    );
  const term = termOf(syntaxOf(text), 1);
  if (termsWithin(term).filter(isAcrossMarkets).length > MOST.acrossMarkets)
    throw new FormulaFault(
      `Use rank and demean at most ${MOST.acrossMarkets} times in all.`,
      whole,
    );
  return term;
}

/** For text that may still be being typed. */
export function tryFormula(text: string): Term | FormulaFault {
  try {
    return parseFormula(text);
  } catch (error) {
    if (error instanceof FormulaFault) return error;
    throw error;
  }
}
