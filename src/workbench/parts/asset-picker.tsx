import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

const SEARCHABLE_FROM = 25;

interface PickerProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly chosen: readonly number[];
  readonly onChange: (chosen: number[]) => void;
}

export function AssetPicker({ label, names, chosen, onChange }: PickerProps): JSX.Element {
  const [search, setSearch] = useState('');
  const all = names.map((_, at) => at + 1);
  const matching = all.filter((position) => names[position - 1].toLowerCase().includes(search.toLowerCase()));
  const set = (positions: number[], isOn: boolean): void =>
    onChange(all.filter((position) => (positions.includes(position) ? isOn : chosen.includes(position))));
  return (
    <div class="picker" role="group" aria-label={label}>
      {names.length >= SEARCHABLE_FROM && (
        <div class="row">
          <input
            type="search"
            placeholder="Find assets"
            aria-label="Find assets"
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          <button onClick={() => set(matching, true)}>Add all {matching.length}</button>
          <button onClick={() => onChange([])}>Clear {chosen.length}</button>
        </div>
      )}
      <div class="chips">
        {matching.map((position) => (
          <label key={position}>
            <input
              type="checkbox"
              checked={chosen.includes(position)}
              onChange={(event) => set([position], event.currentTarget.checked)}
            />
            <span>{names[position - 1]}</span>
          </label>
        ))}
      </div>
    </div>
  );
}
