#include <stdio.h>
#include <string.h>
#include <errno.h>
struct row { int id; double value; };
int main(void) {
  FILE *f = fopen("data.txt", "w"); char line[12]; int i, c; double d; struct row out[2] = {{1, 0.5}, {2, 1e9}}, in[3];
  for (i = 0; i < 3; i++) fprintf(f, "%d %.3e\n", i, i / 3.0);
  fclose(f);
  f = fopen("data.txt", "a"); fputs("a rather long last line", f); fclose(f);
  f = fopen("data.txt", "r");
  while (fscanf(f, "%d %lf", &i, &d) == 2) printf("%d %g\n", i, d);
  while (fgets(line, sizeof line, f)) printf("[%s] %d\n", line, !!feof(f));
  rewind(f); c = fgetc(f); ungetc('Z', f); printf("%c %c ", c, getc(f)); printf("%ld ", ftell(f));
  fseek(f, -4, SEEK_END); fgets(line, sizeof line, f); printf("%s %d\n", line, fputc('x', f)); fclose(f);
  f = fopen("data.txt", "r+"); fseek(f, 2, SEEK_SET); fputs("###", f); fclose(f);
  f = fopen("data.txt", "r"); fgets(line, sizeof line, f); puts(line); fclose(f);
  f = fopen("rows", "wb"); fwrite(out, sizeof *out, 2, f); fclose(f);
  i = rename("rows", "moved"); printf("%d %d\n", i, fopen("rows", "rb") == NULL); puts(strerror(errno));
  f = fopen("moved", "rb"); i = fread(in, sizeof *in, 3, f); printf("%d %d %g\n", i, in[1].id, in[1].value); fclose(f);
  i = remove("moved"); printf("%d %d\n", i, remove("moved"));
  f = tmpfile(); fprintf(f, "7 8"); rewind(f); fscanf(f, "%*d%d", &i); printf("%d\n", i);
  return 0;
}
