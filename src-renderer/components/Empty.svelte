<!-- A screen with nothing on it yet, which says what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children: Snippet } = $props();
</script>

<div class="stack">
  <h1>{title}</h1>
  <p class="lead muted">{@render children()}</p>
</div>

<style>
  div {
    max-width: 520px;
    margin: 22vh auto 0;
    text-align: center;
  }
</style>
