/* floor - pass standard input through libcsv and do nothing with it. */
#include <csv.h>
#include <stdio.h>

static void take_field(void *field, size_t size, void *context)
{
	(void)field;
	*(size_t *)context += size;
}

int main(void)
{
	static char block[1 << 16];
	struct csv_parser parser;
	size_t size, total = 0;

	if (csv_init(&parser, CSV_STRICT) != 0)
		return 1;
	while ((size = fread(block, 1, sizeof block, stdin)) > 0)
		csv_parse(&parser, block, size, take_field, NULL, &total);
	csv_free(&parser);
	return total == 0;
}
