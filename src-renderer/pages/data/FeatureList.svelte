<script lang="ts">
  import { counted } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import Confirm from '../../components/Confirm.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library } from '../../state/library.svelte';

  const action = new Action();
</script>

<FailureNotice failure={action.failure} />
{#each library.features as { name, markets, first, last } (name)}
  <div class="card row spread">
    <p>Feature <b>{name}</b>: {counted(markets, 'market')}, {first} to {last}</p>
    <Confirm
      quiet
      label="Delete feature"
      question="Delete the feature {name}? Saved runs keep their own copy."
      onconfirm={() => library.change(action, () => call('features.delete', { name }))}
    />
  </div>
{/each}
