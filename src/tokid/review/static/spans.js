// Edits to a list of spans. Lists are sorted, free of overlaps, and never changed in place.

export const overlaps = (a, b) => a.start < b.end && b.start < a.end;

export const sameRange = (a, b) => a.start === b.start && a.end === b.end;

export const spanKey = ({ start, end, label }) => `${start} ${end} ${label}`;

export const isDoubtful = ({ confidence }) => confidence != null && confidence < 0.8;

export const plain = (spans) => spans && spans.map(({ start, end, label }) => ({ start, end, label }));

/** Take a range out of the spans. One that reaches beyond it keeps the tokens that lie outside. */
export function clear(spans, range, text) {
  return spans.flatMap((span) => {
    if (!overlaps(span, range)) return [span];
    const head = span.start < range.start && text.snap(span.start, range.start);
    const tail = span.end > range.end && text.snap(range.end, span.end);
    return [head, tail]
      .filter((rest) => rest && !overlaps(rest, range))
      .map(({ start, end }) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end), label: span.label }));
  });
}

export function put(spans, { start, end }, label, text) {
  return [...clear(spans, { start, end }, text), { start, end, label }].sort((a, b) => a.start - b.start);
}

export function move(spans, span, range, text) {
  return put(spans.filter((other) => other !== span), range, span.label, text);
}
