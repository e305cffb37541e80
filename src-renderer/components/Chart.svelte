<!-- One figure, with its title and the buttons that save it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { safeFileName } from '../../src-main/api/contract';
  import { saveCsv, saveFile } from '../backend/files';
  import { type Figure, syntheticMark, type View } from '../charts/base';
  import { type ECharts, init } from '../charts/echarts';
  import { titledPicture } from '../charts/picture';
  import { DAY_MS } from '../charts/date-axis';
  import { Action } from '../state/activity.svelte';
  import { appearance } from '../state/appearance.svelte';
  import { namedSubject } from '../state/subject';
  import { sharedZoom } from '../state/zoom.svelte';
  import FailureNotice from './FailureNotice.svelte';

  interface Props {
    title: string;
    note?: string;
    height: number;
    synthetic: boolean;
    draw: (view: View, height: number) => Figure;
    onpick?: (seriesIndex: number, dataIndex: number) => void;
    controls?: Snippet;
  }

  const { title, note, height, synthetic, draw, onpick, controls }: Props = $props();
  const zoom = sharedZoom(() => title);
  const subject = namedSubject();
  const saving = new Action();
  let chart = $state.raw<ECharts>();

  // The range is a getter, so that only the charts that read it redraw on a zoom.
  const figure = $derived(
    draw(
      {
        palette: appearance.palette,
        get range() {
          return zoom.range;
        },
      },
      height,
    ),
  );

  function attach(element: HTMLElement) {
    const created = init(element);
    const observer = new ResizeObserver(() => {
      const resized =
        element.clientWidth !== created.getWidth() || element.clientHeight !== created.getHeight();
      if (resized && element.clientWidth > 0) created.resize();
    });
    observer.observe(element);
    created.on('click', ({ seriesIndex, dataIndex }) => onpick?.(seriesIndex ?? 0, dataIndex));
    created.on('datazoom', () => {
      const [{ startValue, endValue }] = created.getOption().dataZoom as {
        startValue: number;
        endValue: number;
      }[];
      zoom.range = [Math.round(startValue / DAY_MS), Math.round(endValue / DAY_MS)];
    });
    chart = created;
    return () => {
      observer.disconnect();
      created.dispose();
    };
  }

  $effect(() => {
    const graphic = synthetic ? syntheticMark({ palette: appearance.palette }) : undefined;
    // Drawing waits for the next frame, so that it and the change to the page are two short tasks.
    chart?.setOption({ ...figure.option, graphic }, { notMerge: true, lazyUpdate: true });
  });

  function savePicture() {
    const name = `${safeFileName(synthetic ? `synthetic ${title}` : title)}.png`;
    const about = subject?.();
    const period = figure.period ?? about?.period;
    const caption = [about?.name, period && `${period.from} to ${period.to}`]
      .filter(Boolean)
      .join(', ');
    const notes = [caption, note ?? ''].filter(Boolean);
    void saving.run('Saving', async () => {
      if (chart)
        await saveFile({
          name,
          bytes: await titledPicture(chart, appearance.palette, title, notes),
        });
    });
  }

  function saveTable() {
    void saving.run('Saving', () => saveCsv({ title, synthetic, ...figure.table() }));
  }
</script>

<figure class="card" aria-label={title}>
  <figcaption>
    <div>
      <h2>{title}</h2>
      {#if note}<p class="hint">{note}</p>{/if}
    </div>
    <div class="tools">
      {@render controls?.()}
      <span>
        <button type="button" class="quiet" onclick={savePicture} aria-label="Save {title} as PNG">
          PNG
        </button><button
          type="button"
          class="quiet"
          onclick={saveTable}
          aria-label="Save {title} as CSV"
        >
          CSV
        </button>
      </span>
    </div>
  </figcaption>
  <FailureNotice failure={saving.failure} />
  <div
    style:height="{height}px"
    role="img"
    aria-label="{title}. Its numbers can be saved as CSV."
    {@attach attach}
  ></div>
</figure>

<style>
  figcaption {
    display: flex;
    gap: 12px;
    align-items: start;
    justify-content: space-between;
    margin-bottom: 8px;
  }

  .tools {
    display: flex;
    flex: none;
    gap: 10px;
    align-items: center;
  }
</style>
