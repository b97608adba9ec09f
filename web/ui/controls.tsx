import { useSignal } from '@preact/signals';
import type { IconNode } from 'lucide';
import { type ComponentChildren, h, type VNode } from 'preact';

export function Icon({ node }: { node: IconNode }): VNode {
  return (
    <svg class="icon drawn" viewBox="0 0 24 24" aria-hidden="true">
      {node.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}

interface ButtonProps {
  icon?: IconNode;
  kind?: string;
  /** It keeps the keyboard's focus, which a disabled element would lose. */
  isDisabled?: boolean;
  isExpanded?: boolean;
  onClick(event: MouseEvent): unknown;
  children: ComponentChildren;
}

export function Button({ icon, kind, isDisabled, isExpanded, onClick, children }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={kind}
      aria-disabled={isDisabled}
      aria-expanded={isExpanded}
      onClick={isDisabled ? undefined : onClick}
    >
      {icon && <Icon node={icon} />}
      {children}
    </button>
  );
}

export function IconButton({ icon, label, onClick }: { icon: IconNode; label: string; onClick(): unknown }): VNode {
  return (
    <button type="button" class="plain" title={label} aria-label={label} onClick={onClick}>
      <Icon node={icon} />
    </button>
  );
}

export function DownloadLink({ icon, href, children }: { icon: IconNode; href: string; children: string }): VNode {
  return (
    <a class="button" href={href} download>
      <Icon node={icon} />
      {children}
    </a>
  );
}

interface SelectProps {
  name: string;
  label: string;
  options: { value: string; text: string }[];
  value: string;
  onChange(value: string): void;
}

export function Select({ name, label, options, value, onChange }: SelectProps): VNode {
  return (
    <label>
      {label}
      <select name={name} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface TextFieldProps {
  name: string;
  label: string;
  value: string;
  isNumeric?: boolean;
  /** Called when the user leaves the field or presses Enter. */
  onChange(value: string): void;
}

/** What is being typed survives a redraw. */
export function TextField({ name, label, value, isNumeric, onChange }: TextFieldProps): VNode {
  const typed = useSignal<string>();
  const commit = (text: string): void => {
    typed.value = undefined;
    onChange(text.trim());
  };
  return (
    <label>
      {label}
      <input
        name={name}
        inputMode={isNumeric ? 'numeric' : undefined}
        value={typed.value ?? value}
        onInput={(event) => {
          typed.value = event.currentTarget.value;
        }}
        onChange={(event) => commit(event.currentTarget.value)}
      />
    </label>
  );
}

interface TableProps {
  label: string;
  headings: string[];
  rows: ComponentChildren[][];
}

export function Table({ label, headings, rows }: TableProps): VNode {
  return (
    // biome-ignore lint/a11y/useSemanticElements: it groups no form controls
    <div class="scroll" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
