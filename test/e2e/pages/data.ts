export class DataPage {
  constructor(twin) {
    this.twin = twin;
  }

  async importFolder(folder) {
    await this.twin.go('Data');
    await this.twin.pick('Choose a folder', folder);
    await this.confirm();
  }

  async importTable(path, holds) {
    await this.twin.go('Data');
    await this.twin.pick('Choose files', path);
    await this.answer(holds);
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

  async answer(holds) {
    await this.twin.field('It holds').selectOption({ label: holds });
    await this.confirm();
  }

  async confirm(label = 'Import') {
    await this.twin.button(label).click({ timeout: 120_000 });
    await this.imported();
  }

  imported() {
    return this.twin.text(/Imported \d+ series/).waitFor({ timeout: 120_000 });
  }
}
