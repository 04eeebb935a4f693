import type { ComponentChildren, VNode } from 'preact';

export type Tone = 'ok' | 'info' | 'warning' | 'error';

const toneIcons: Record<Tone, string> = { ok: 'pass', info: 'info', warning: 'warning', error: 'error' };

export function Icon({ name }: { name: string }): VNode {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function ToneIcon({ tone }: { tone: Tone }): VNode {
  return <Icon name={`${toneIcons[tone]} tone-${tone}`} />;
}

interface ButtonProps {
  kind?: 'primary' | 'toolbar' | 'link';
  icon?: string;
  title?: string;
  /** Makes it a toggle. */
  pressed?: boolean;
  /** Makes it open and close another part of the page. */
  expanded?: boolean;
  disabled?: boolean;
  /** Whether a narrow page leaves it out. A menu must then offer the same. */
  isOptional?: boolean;
  onClick: () => void;
  children?: ComponentChildren;
}

export function Button(props: ButtonProps): VNode {
  const { kind = 'toolbar', icon, title, pressed, expanded, disabled, onClick, children } = props;
  return (
    <button
      type="button"
      class={props.isOptional ? `${kind} optional` : kind}
      title={title}
      aria-label={children ? undefined : title}
      aria-pressed={pressed}
      aria-expanded={expanded}
      disabled={disabled}
      onClick={onClick}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface NoticeProps {
  tone: Tone;
  role?: 'note' | 'alert';
  children: ComponentChildren;
}

/** A line of explanation across the page. */
export function Notice({ tone, role = 'note', children }: NoticeProps): VNode {
  return (
    <div class="notice" role={role}>
      <ToneIcon tone={tone} />
      <span>{children}</span>
    </div>
  );
}

/** Stands in for the page when there is nothing to show. */
export function Placeholder({
  tone,
  message,
  children,
}: {
  tone: Tone;
  message: string;
  children: ComponentChildren;
}): VNode {
  return (
    <main class="placeholder">
      <ToneIcon tone={tone} />
      <p role="alert">{message}</p>
      {children}
    </main>
  );
}

/** Fills the room of content that is not there, with the reason and what can be done. */
export function StandIn({ children }: { children: ComponentChildren }): VNode {
  return (
    <div class="stand-in" role="status">
      {children}
    </div>
  );
}

export function Loading(): VNode {
  return (
    <StandIn>
      <span>
        <Icon name="loading codicon-modifier-spin" /> Opening…
      </span>
    </StandIn>
  );
}
