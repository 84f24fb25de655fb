import type { JSX } from 'preact';
import type { Target } from '../market.ts';
import { AssetPicker } from '../parts/asset-picker.tsx';
import { NumberField } from '../parts/number-field.tsx';

export const USUAL_TARGET = 0.9;

interface TargetsProps {
  readonly names: string[];
  readonly targets: Target[];
  readonly onChange: (targets: Target[]) => void;
}

export function TargetsEditor({ names, targets, onChange }: TargetsProps): JSX.Element {
  return (
    <div class="targets">
      {targets.map((target, at) => {
        const edit = (part: Partial<Target>): void => onChange(targets.with(at, { ...target, ...part }));
        return (
          <div class="row">
            <AssetPicker
              label={`Target ${at + 1}`}
              names={names}
              chosen={target.assetsGroup}
              onChange={(assetsGroup) => edit({ assetsGroup })}
            />
            <label>
              every pair to
              <NumberField
                label={`Correlation of target ${at + 1}`}
                step={0.05}
                value={target.correlation}
                onChange={(correlation) => edit({ correlation })}
              />
            </label>
            {targets.length > 1 && (
              <button
                aria-label={`Remove target ${at + 1}`}
                onClick={() => onChange(targets.toSpliced(at, 1))}
              >
                Remove
              </button>
            )}
            {at === targets.length - 1 && (
              <button onClick={() => onChange([...targets, { assetsGroup: [], correlation: USUAL_TARGET }])}>
                Add a target
              </button>
            )}
            {target.assetsGroup.length < 2 && <span class="hint">Choose two assets or more.</span>}
          </div>
        );
      })}
    </div>
  );
}
