<script lang="ts">
  import { accountSchema, counted, type Failure, wordingAt } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import Confirm from '../../components/Confirm.svelte';
  import ContractChoices from '../../components/fields/ContractChoices.svelte';
  import MonthField from '../../components/fields/MonthField.svelte';
  import NumberField from '../../components/fields/NumberField.svelte';
  import TemplateField from '../../components/fields/TemplateField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import FormFailure from '../../components/FormFailure.svelte';
  import Section from '../../components/Section.svelte';
  import { compactPercent } from '../../format';
  import { isImported } from '../../imported-rates';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import Setting from '../../components/fields/Setting.svelte';
  import { AccountDraft, unsaved } from './account.svelte';
  import ConfirmSlip, { isQuestion } from './ConfirmSlip.svelte';
  import PerMarket from './PerMarket.svelte';

  interface Props {
    portfolio: PortfolioEntry;
    hidden: boolean;
    ondelete: () => void;
  }

  const { portfolio, hidden, ondelete }: Props = $props();
  const draft = new AccountDraft(() => portfolio.account);
  const { action } = draft;
  const { account, changes } = $derived(draft);
  $effect(() => {
    const { id } = portfolio;
    if (draft.isChanged) unsaved.add(id);
    return () => unsaved.delete(id);
  });
  let date = $state<string>();
  const symbols = $derived(portfolio.study.markets ?? []);
  const markets = new Resource(() => library.marketsOf(portfolio.study.synthetic));
  const currencyOf = (name: string) =>
    markets.value?.find(({ symbol }) => symbol === name)?.currency ?? '';
  // A rate that no market needs any more can still be at fault, or convert a position's P&L.
  const currencies = $derived(
    [...symbols.map(currencyOf), ...Object.keys({ ...account.fx, ...changes.fx })].filter(
      (code, at, all) =>
        code && code !== account.currency.toUpperCase() && all.indexOf(code) === at,
    ),
  );
  const isRevalued = $derived(changes.nav !== undefined || changes.fx !== undefined);
  const isFaulty = (...paths: string[]) => paths.some((path) => draft.problemAt(path));
  const countOf = (...limits: unknown[]) => limits.filter((own) => own !== undefined).length;
  const read = (path: string) => draft.valueAt(path) as number;
  const NAV_LIMITS = ['preTrade.weight', 'preTrade.gross', 'preTrade.order'];
  const SIZE_LIMITS = ['preTrade.volume', 'preTrade.openInterest'];

  /** Only the figures that were questioned can be confirmed. */
  const typed = $derived(JSON.stringify([changes, date]));
  let question = $state.raw<{ typed: string; failure: Failure }>();

  async function save(isSure: boolean) {
    const sent = typed;
    question = undefined;
    const { name } = portfolio;
    const edit = { name, account: changes, currency: draft.typedIn, isSure };
    await library.change(action, () =>
      call('portfolios.edit', { ...edit, date: isRevalued ? date : undefined }),
    );
    const { failure } = action;
    if (isQuestion(failure)) [question, action.failure] = [{ typed: sent, failure }, undefined];
    if (failure && portfolio.account.currency === draft.typedIn) return;
    draft.discard();
    date = undefined;
  }

  function discard() {
    draft.discard();
    date = action.failure = undefined;
  }

  async function remove() {
    ondelete();
    await library.change(action, () => call('portfolios.delete', { name: portfolio.name }));
  }
</script>

{#snippet figure(path: string, label: string, unit: string, blank?: string)}
  <NumberField
    {label}
    {unit}
    {blank}
    error={draft.problemAt(path)}
    bind:value={() => read(path), (value) => draft.setValue(path, value)}
  />
{/snippet}

<form
  aria-label="Account"
  {hidden}
  onsubmit={(event) => {
    event.preventDefault();
    void save(false);
  }}
>
  <div class="scrolls">
    <Section
      title="Account"
      gist={account.currency}
      faulty={isFaulty('nav', 'currency', 'fx') || !!action.problemAt('date')}
      open
    >
      <div class="pair">
        <Setting {draft} path="nav" hint={account.navFollows ? 'As last stated.' : undefined} />
        <Setting {draft} path="currency" />
        {#each currencies as code (code)}
          {@render figure(
            `fx.${code}`,
            `One ${code} is worth`,
            account.currency,
            !portfolio.study.synthetic && isImported(code, account.currency)
              ? 'Imported'
              : 'Not set',
          )}
        {/each}
        {#if isRevalued}
          <TextField
            label="At the close of"
            blank={account.navFollows ? 'The last close' : 'The last booked'}
            error={action.problemAt('date')}
            bind:value={date}
          />
        {/if}
      </div>
      {#if currencies.some((code) => isImported(code, account.currency) && code in account.fx)}
        <p class="hint">An imported rate is used, unless yours is of a later date.</p>
      {/if}
      <Setting {draft} path="navFollows" />
    </Section>
    <Section title="Orders" gist={account.orderType} faulty={isFaulty('band')}>
      <Setting {draft} path="orderType" />
      <Setting {draft} path="band" />
    </Section>
    <Section
      title="Contracts traded"
      gist={Object.values(account.contracts).join(', ') || "each market's own"}
      faulty={isFaulty('contracts')}
    >
      <ContractChoices
        markets={(markets.value ?? []).filter(({ symbol }) => symbols.includes(symbol))}
        chosen={account.contracts}
        onchoose={(symbol, entry) => draft.setValue(`contracts.${symbol}`, entry)}
      />
      {#if draft.problemAt('contracts')}<p class="error">
          {draft.problemAt('contracts')?.message}
        </p>{/if}
      <p class="hint">The next orders close what is held in the other contract.</p>
    </Section>
    <Section
      title="Pre-trade limits"
      gist="{compactPercent(account.preTrade.weight)} a market"
      faulty={isFaulty(...NAV_LIMITS)}
    >
      {#each NAV_LIMITS as path (path)}<Setting {draft} {path} />{/each}
    </Section>
    <Section
      title="Size limits"
      gist={counted(
        countOf(...SIZE_LIMITS.map(read), ...Object.keys(account.maxContracts)),
        'limit',
      )}
      faulty={isFaulty(...SIZE_LIMITS, 'maxContracts')}
    >
      {#each SIZE_LIMITS as path (path)}<Setting {draft} {path} />{/each}
      <PerMarket {draft} key="maxContracts" {symbols} label="Limit the contracts of">
        {#snippet field(symbol, path)}
          {@render figure(path, `Most held of ${symbol}`, 'contracts')}
        {/snippet}
      </PerMarket>
    </Section>
    <Section
      title="Margins"
      gist={counted(Object.keys(account.margins).length, 'market')}
      faulty={isFaulty('preTrade.margin', 'margins')}
    >
      <Setting {draft} path="preTrade.margin" hint={wordingAt('margins', accountSchema)?.hint} />
      <div class="pair">
        {#each new Set([...symbols, ...Object.keys(account.margins)]) as symbol (symbol)}
          {@render figure(`margins.${symbol}`, `${symbol} margin`, currencyOf(symbol), 'Not set')}
        {/each}
      </div>
    </Section>
    <Section
      title="Pinned months"
      gist={counted(Object.keys(account.pins).length, 'pin')}
      faulty={isFaulty('pins')}
    >
      <PerMarket {draft} key="pins" {symbols} label="Pin a month for">
        {#snippet field(symbol, path)}
          <MonthField
            label="Month of {symbol}"
            error={draft.problemAt(path)}
            bind:value={() => read(path), (month) => draft.setValue(path, month)}
          />
        {/snippet}
      </PerMarket>
    </Section>
    <Section
      title="Column template"
      gist={account.template ? 'set' : 'none'}
      faulty={isFaulty('template')}
    >
      <TemplateField
        error={draft.problemAt('template')}
        bind:value={() => account.template, (text) => draft.setValue('template', text)}
      />
    </Section>
  </div>
  <div class="foot">
    <FormFailure failure={action.failure} fields={['account', ...(isRevalued ? ['date'] : [])]} />
    {#if question?.typed === typed}
      <ConfirmSlip failure={question.failure} onconfirm={() => save(true)} />
    {:else if draft.isSavedElsewhere}<p class="hint caution">
        A setting that you changed has since been saved elsewhere with another value. Discard your
        changes to see it, or save yours over it.
      </p>
    {:else if draft.isChanged}<p class="hint caution">
        The orders on the right do not use these changes until you save them.
      </p>{/if}
    <button type="submit" class={{ primary: draft.isChanged }}>Save account</button>
    {#if draft.isChanged}<button type="button" class="quiet" onclick={discard}>
        Discard changes
      </button>{/if}
  </div>
</form>
<div class="padded" {hidden}>
  <Confirm
    quiet
    label="Delete portfolio"
    question="Delete {portfolio.name}? Its book and its log of exports stay."
    onconfirm={remove}
  />
</div>
