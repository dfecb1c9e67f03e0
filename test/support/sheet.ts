/** The rows of a sheet's snapshot, at every depth. */
export function rowsOf(sheet) {
  const rows = sheet.getSnapshot().groups.flatMap((group) => group.rows);
  for (const row of rows) rows.push(...(row.children ?? []));
  return rows;
}

export const rowAt = (sheet, path) => rowsOf(sheet).find((row) => row.path === path);
