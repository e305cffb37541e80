<!-- A refusal. One that only asks whether a typed number is right has its answer beside it. -->
<script lang="ts" module>
  import type { Failure } from '../../../src-main/api/contract';

  export function isQuestion(failure: Failure | undefined): failure is Failure {
    const remedies = failure?.lines?.flatMap((line) => line.remedies ?? []) ?? [];
    return remedies.some(({ kind }) => kind === 'confirm');
  }
</script>

<script lang="ts">
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';

  const { failure, onconfirm }: { failure: Failure | undefined; onconfirm: () => void } = $props();
</script>

{#if isQuestion(failure)}
  <Notice tone="caution">
    <div class="row spread">
      <p>{failure.message}</p>
      <button type="button" onclick={onconfirm}>Keep what I typed</button>
    </div>
  </Notice>
{:else}<FailureNotice {failure} />{/if}
