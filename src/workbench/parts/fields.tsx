/** Labelled controls. Each reports a value only when it has a whole and allowed one. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface FieldProps<Value> {
  readonly label: string;
  /** For a control whose column or sentence says what it is. */
  readonly isBare?: boolean;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

function Labelled({
  label,
  isBare,
  children,
}: {
  label: string;
  isBare?: boolean;
  children: JSX.Element;
}): JSX.Element {
  return isBare ? (
    children
  ) : (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface NumberProps extends Omit<FieldProps<number>, 'value'> {
  readonly value?: number;
  /** 100 shows a fraction as a percentage. The bounds are as shown. */
  readonly scale?: number;
  readonly min?: number;
  readonly max?: number;
  readonly isWhole?: boolean;
  readonly placeholder?: string;
  /** For a field that may be empty. */
  readonly onClear?: () => void;
}

const SHOWN_DIGITS = { asItIs: 15, scaled: 6 };

export function NumberField({
  label,
  isBare,
  value,
  scale = 1,
  min,
  max,
  isWhole,
  placeholder,
  onChange,
  onClear,
}: NumberProps): JSX.Element {
  // What is typed stays as it is until the field is left.
  const [typed, setTyped] = useState<{ text: string; fault: string }>();
  const onInput = (input: HTMLInputElement): void => {
    const { value: text, valueAsNumber, validationMessage } = input;
    setTyped({ text, fault: text && validationMessage });
    if (validationMessage) return;
    if (!text) onClear?.();
    else onChange(Number((valueAsNumber / scale).toPrecision(SHOWN_DIGITS.asItIs)));
  };
  const shown =
    value === undefined
      ? ''
      : Number((value * scale).toPrecision(scale === 1 ? SHOWN_DIGITS.asItIs : SHOWN_DIGITS.scaled));
  return (
    <Labelled {...{ label, isBare }}>
      <>
        <input
          type="number"
          {...{ min, max, placeholder }}
          step={isWhole ? 1 : 'any'}
          aria-label={label}
          aria-invalid={!!typed?.fault}
          value={typed?.text ?? shown}
          onInput={(event) => onInput(event.currentTarget)}
          onBlur={() => setTyped(undefined)}
        />
        {typed?.fault && <small role="alert">{typed.fault}</small>}
      </>
    </Labelled>
  );
}

interface TextProps extends FieldProps<string | undefined> {
  readonly placeholder?: string;
  readonly maxLength?: number;
}

/** It reports on Enter or when it is left. An empty one is undefined. */
export function TextField({ label, isBare, value, onChange, ...rest }: TextProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  return (
    <Labelled {...{ label, isBare }}>
      <input
        type="text"
        {...rest}
        aria-label={label}
        value={typed ?? value ?? ''}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={(event) => {
          setTyped(undefined);
          onChange(event.currentTarget.value.trim() || undefined);
        }}
      />
    </Labelled>
  );
}

interface ChoiceProps<Value> extends FieldProps<Value> {
  readonly choices: Iterable<readonly [Value, string]>;
}

/** A value that is none of the choices, as from a study written by hand, is shown as it is. */
export function Choice<Value extends string | number>({
  label,
  isBare,
  value,
  choices,
  onChange,
}: ChoiceProps<Value>): JSX.Element {
  const titles = new Map(choices);
  if (!titles.has(value)) titles.set(value, String(value));
  const values = [...titles.keys()];
  return (
    <Labelled {...{ label, isBare }}>
      <select
        aria-label={label}
        value={value}
        onChange={(event) => onChange(values[event.currentTarget.selectedIndex])}
      >
        {values.map((each) => (
          <option key={each} value={each}>
            {titles.get(each)}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

export function choicesOf<Key extends string>(titles: Readonly<Record<Key, string>>): [Key, string][] {
  return Object.entries(titles) as [Key, string][];
}

export function Tick({ label, value, onChange }: FieldProps<boolean>): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

export function AssetSearch({ onSearch }: { onSearch: (text: string) => void }): JSX.Element {
  return (
    <input
      type="search"
      placeholder="Find assets"
      aria-label="Find assets"
      onInput={(event) => onSearch(event.currentTarget.value)}
    />
  );
}
