/** Round values between two logarithms. ECharts' own log axis has none within a factor of ten. */
export function logTicks(low: number, high: number): number[] {
  const [bottom, top] = [Math.exp(low), Math.exp(high)];
  const ticks: number[] = [];
  if (top < 3 * bottom) {
    const unit = 10 ** Math.floor(Math.log10((top - bottom) / 6));
    const step = unit * ([1, 2, 5, 10].find((size) => (top - bottom) / (size * unit) <= 7) ?? 10);
    for (let index = Math.ceil(bottom / step); index * step <= top; index++)
      ticks.push(index * step);
  } else {
    const decades = Math.log10(top / bottom);
    const leads = decades < 1.2 ? [1, 1.5, 2, 3, 5, 7] : decades < 3 ? [1, 2, 5] : [1];
    const stride = Math.ceil(decades / 7);
    for (
      let power = stride * Math.floor(Math.log10(bottom) / stride);
      10 ** power <= top;
      power += stride
    ) {
      ticks.push(
        ...leads.map((lead) => lead * 10 ** power).filter((tick) => tick >= bottom && tick <= top),
      );
    }
  }
  return ticks.map(Math.log);
}
