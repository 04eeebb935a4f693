/** Counts the lines of the content for a seek index, as its pass decodes them. */
import { hasSignOfUtf16 } from '../decode/line-rules';
import { detectText, type TextForm, textSampleSize } from '../text/encoding';
import { countLineEnds, LineCounter, lineEndOf } from '../text/line-counter';
import { type Part, SectionSplitter } from '../text/sections';

export class IndexLines {
  /** Undefined until there is enough content to detect the line end. Until then, `sample` holds it. */
  counter: LineCounter | undefined;
  /** How much content has come since the last that may have held UTF-16. */
  sizeSinceSignOfUtf16 = Infinity;

  private sample = Buffer.alloc(0);
  private sampleSize = 0;

  /**
   * @param given The form in which to count lines, instead of the one that would be detected.
   * @param onRecount Is called when an LF shows that the CRs which were counted so far ended no lines.
   */
  constructor(
    private readonly given: TextForm | undefined,
    private readonly onRecount: () => void,
  ) {}

  /** How many line ends the content has so far. */
  get total(): number {
    return (this.counter ?? this.newCounter()).total;
  }

  /** Undefined while the content is too short for its line end to be detected. */
  get lineEnd(): TextForm['lineEnd'] | undefined {
    return this.counter?.form.lineEnd;
  }

  /** Whether the content so far is all one section. */
  get isUniform(): boolean {
    return (this.counter ?? this.newCounter()).splitter.state.section.offset === 0;
  }

  /** Whether the counts at the checkpoints so far are also right for content that is read in this form. */
  suits(form: TextForm): boolean {
    const own = this.counter?.form ?? form;
    return (
      lineEndOf(own).equals(lineEndOf(form)) && (own.fixed === form.fixed || (form.fixed && this.isUniform))
    );
  }

  take(bytes: Uint8Array): void {
    const hasSign = !this.counter?.form.fixed && hasSignOfUtf16(bytes);
    this.sizeSinceSignOfUtf16 = hasSign ? 0 : this.sizeSinceSignOfUtf16 + bytes.length;
    if (this.counter) {
      this.count(this.counter, this.counter.splitter.push(bytes));
      return;
    }
    const size = this.sampleSize + bytes.length;
    if (size > this.sample.length) this.sample = Buffer.concat([this.sample], 2 * size);
    this.sample.set(bytes, this.sampleSize);
    this.sampleSize = size;
    if (size < textSampleSize) return;
    this.counter = this.newCounter();
    this.sample = Buffer.alloc(0);
  }

  /** Takes content whose line ends another thread has counted. */
  skip(size: number, lineEnds: number): void {
    const { counter } = this;
    if (!counter) return;
    this.count(counter, counter.splitter.finish());
    counter.splitter.skip(size);
    counter.count += lineEnds;
    this.sizeSinceSignOfUtf16 += size;
  }

  private newCounter(): LineCounter {
    const sample = this.sample.subarray(0, this.sampleSize);
    const counter = new LineCounter({ ...(this.given ?? detectText(sample)) });
    this.count(counter, counter.splitter.push(sample));
    return counter;
  }

  private count(counter: LineCounter, parts: Part[]): void {
    const { form, splitter } = counter;
    if (form.lineEnd === '\r' && !this.given) {
      // The content may end with the bytes that are still held.
      const all = [...parts, ...new SectionSplitter(form.fixed, splitter.state).finish()];
      if (all.some(({ bytes, section }) => countLineEnds(bytes, section, '\n').count > 0)) {
        form.lineEnd = '\n';
        counter.count = 0;
        this.onRecount();
      }
    }
    for (const part of parts) counter.take(part);
  }
}
