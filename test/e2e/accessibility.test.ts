import { expect, test } from 'vitest';
import { writeFutures } from '../support/futures-files';
import { scratch } from '../support/scratch';
import { tour, useTheme, violations } from './tour';
import { hasBrowser, openTwin } from './twin';

/** A theme changes only colours, so these are the rules that can differ in the dark. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

test.skipIf(!hasBrowser)(
  'axe finds nothing on any screen in light or dark, and none scrolls sideways',
  { timeout: 600_000 },
  async () => {
    const place = scratch();
    const twin = await openTwin(place.workspace);
    const date = '2020-12-15';
    await tour(twin, { folder: writeFutures(place, '2020-12-22'), date }, async (screen) => {
      expect.soft(await violations(twin), screen).toEqual([]);
      const overflows = await twin.page
        .locator('html, .page, .sidebar, .scrolls')
        .evaluateAll((all) => all.some((pane) => pane.scrollWidth > pane.clientWidth));
      expect.soft(overflows, screen).toBe(false);
      await useTheme(twin, 'dark');
      expect.soft(await violations(twin, COLOUR_RULES), `${screen}, dark`).toEqual([]);
      await useTheme(twin, 'light');
    });
  },
);
