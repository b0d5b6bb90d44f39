import { seriesColor } from '../../lib/format';

/** With more sources than the theme has series colours, names are shown in none. */
export const FEW_SOURCES = 8;

/** Steps of the golden angle never come back to a hue. */
export function sourceColor(index: number): string {
  if (index < FEW_SOURCES) return seriesColor(index);
  return `oklch(${index % 2 ? 0.72 : 0.6} 0.12 ${Math.round(index * 137.5) % 360})`;
}

/** The tint of the nth saved highlight. */
export function highlightTint(index: number): string {
  return `color-mix(in srgb, ${seriesColor(index + 1)} 28%, transparent)`;
}

/** One of twelve hues for an identifier. They keep clear of red, which means an error. */
export function identityHue(tint: number): number {
  return 60 + (tint % 12) * 25;
}
