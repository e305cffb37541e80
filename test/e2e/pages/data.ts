export class DataPage {
  constructor(twin) {
    this.twin = twin;
  }

  async importFolder(folder) {
    await this.twin.go('Data');
    await this.twin.pick('Choose a folder', folder);
    await this.imported();
  }

  async importTable(path, holds, featureName = undefined) {
    await this.twin.go('Data');
    await this.twin.pick('Choose files', path);
    await this.answer(holds, featureName);
  }

  async drop(name, text) {
    const dataTransfer = await this.twin.page.evaluateHandle(
      ([fileName, contents]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([contents], fileName));
        return transfer;
      },
      [name, text],
    );
    await this.twin.page
      .getByRole('region', { name: 'Import' })
      .dispatchEvent('drop', { dataTransfer });
  }

  async answer(holds, featureName = undefined) {
    await this.twin.field('The table holds').selectOption({ label: holds });
    if (featureName) await this.twin.field('Feature name').fill(featureName);
    await this.twin.button('Import').click();
    await this.imported();
  }

  imported() {
    return this.twin.text(/Imported \d+ series/).waitFor({ timeout: 120_000 });
  }
}
