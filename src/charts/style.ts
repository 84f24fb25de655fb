/** The style of the headline, and of what the shared tables mark. Sizes follow the text around them. */
import { INK } from './colours.ts';

export const SHARED_STYLE = `
.questions { container-type: inline-size; counter-reset: question; }
.answer { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.1em 1.5em; padding: 0.65em 0; border-top: 1px solid ${INK.line}; }
.answer:first-child { border-top: 0; }
.answer :is(h3, p) { margin: 0; }
.answer h3 { color: ${INK.main}; font-size: 1.17em; font-weight: 700; letter-spacing: 0; text-transform: none; }
.answer .amount { display: block; font-size: 2.1em; line-height: 1.15; white-space: nowrap; }
.answer .figure span, .backtest { color: ${INK.muted}; font-size: 0.88em; }
.figure p + p { margin-top: 0.2em; }
.backtest { display: block; margin-top: 0.15em; }
.sources > div { display: flex; flex-wrap: wrap; gap: 0.5em 1.6em; align-items: start; margin-top: 0.3em; }
.sources table { flex: 1 1 16.5em; width: 0; font-size: 0.88em; }
.sources .blocks { flex-basis: 28em; }
.sources table :is(th, td) { padding-block: 1px; padding-left: 0.6em; }
.sources table tr > :first-child { width: 100%; max-width: 0; padding-left: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.sources thead th { position: static; white-space: nowrap; }
.sources thead th:first-child { color: ${INK.text}; font-weight: 700; }
.blocks tbody th::first-letter { text-transform: uppercase; }
.why { display: block; }
.why .tag { margin-right: 0.5em; }
.over { color: ${INK.alarm}; font-weight: 700; }
td.full { font-weight: 700; }
td.date { color: ${INK.muted}; }
@container (width >= 36em) {
  .answer:not(.sources) { grid-template-columns: minmax(0, 1fr) minmax(14.5em, auto); grid-template-rows: auto 1fr; }
  .answer .figure { grid-area: 1 / 2 / 3; text-align: right; }
}
`;
