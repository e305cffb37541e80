<script lang="ts">
  import { spokenName } from '../../src-main/api/contract';

  const { name, colour }: { name: string; colour: string } = $props();
</script>

<span style:color={colour} aria-hidden="true">●</span>&nbsp;{spokenName(name)}
