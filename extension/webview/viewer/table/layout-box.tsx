import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Delimiter, delimiters, type TableChoice, type TableFacts } from '../../../../worker/protocol';
import { Button } from '../../controls';
import { Choice, FormBox } from '../form-box';

interface LayoutBoxProps {
  facts: TableFacts;
  /** What the user has said so far. */
  choice: TableChoice | undefined;
  /** Called with nothing on Escape. */
  onDone: (choice?: TableChoice) => void;
  onBlur: () => void;
}

/** Lets the user correct what has been detected of a table. Whatever is left on "Detect" is detected anew. */
export function LayoutBox({ facts, choice: before = {}, onDone, onBlur }: LayoutBoxProps): VNode {
  const [choice, setChoice] = useState(before);
  const [header, setHeader] = useState(String(before.headerLine ?? ''));
  const change = (some: TableChoice): void => setChoice((last) => ({ ...last, ...some }));
  const isValid = /^\d{0,6}$/.test(header.trim());
  const accept = (): void => {
    if (isValid) onDone({ ...choice, headerLine: header.trim() === '' ? undefined : Number(header) });
  };
  const detect: [undefined, string] = [undefined, 'Detect'];
  const hint =
    "Type the number of the header's line, 0 if there is no header, or nothing to have it detected.";
  return (
    <FormBox
      label="Layout of the table"
      hint={hint}
      onAccept={accept}
      onCancel={() => onDone()}
      onBlur={onBlur}
    >
      <Choice<Delimiter | undefined>
        label="Delimiter"
        options={[detect, ...(Object.entries(delimiters) as [Delimiter, string][])]}
        value={choice.delimiter}
        onChange={(delimiter) => change({ delimiter })}
      />
      <Choice
        label="Quotes"
        options={[detect, [true, 'enclose a field'], [false, 'are plain text']]}
        value={choice.quotes}
        onChange={(quotes) => change({ quotes })}
      />
      <Choice
        label="Numbers"
        options={[detect, [false, '1,234.5'], [true, '1.234,5']]}
        value={choice.decimalComma}
        onChange={(decimalComma) => change({ decimalComma })}
      />
      <label>
        Header
        <span class={isValid ? 'field' : 'field invalid'}>
          <input
            type="text"
            aria-describedby="form-hint"
            aria-invalid={!isValid}
            placeholder={`Detect (now ${facts.headerLine || 'none'})`}
            value={header}
            onInput={({ currentTarget }) => setHeader(currentTarget.value)}
          />
        </span>
      </label>
      <Button kind="primary" disabled={!isValid} onClick={accept}>
        Apply
      </Button>
    </FormBox>
  );
}
