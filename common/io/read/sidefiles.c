#include "io/read/sidefiles.h"

#include <strings.h>

#include "num/array.h"

#define SWINGER_PREFIX "iv_swinger2_"

enum { STAMP_SIZE = sizeof "yymmdd_HH_MM_SS" - 1, RUN_INFO_BYTES = 64 << 10 };

static const char *path_name(const char *path)
{
	const char *const slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

static bool has_extension(const char *path, const char *list)
{
	const char *const dot = strrchr(path_name(path), '.');
	struct words words;

	if (!dot)
		return false;
	words_split(&words, span_of(dot));
	return words.count == 1 && word_in(words.items[0].letters, list);
}

bool is_side_file(const char *path)
{
	static const char *const prefixes[] = {
		"license",	   "licence",	"copying",
		"readme",	   "changelog", "makefile",
		"thumbs.db",	   "~$",	"run_info",
		"sys_info",	   "adc_pairs", "unfiltered_adc_pairs",
		"plt_iv_swinger2",
	};
	const char *const name = path_name(path);

	for (size_t k = 0; k < COUNT_OF(prefixes); k++)
		if (strncasecmp(name, prefixes[k], strlen(prefixes[k])) == 0)
			return true;
	return name[0] &&
	       (name[strlen(name) - 1] == '~' ||
		has_extension(name,
			      "cfg ini conf toml yaml yml md rst pdf png jpg "
			      "jpeg gif bmp svg tif tiff eps html htm doc docx "
			      "ppt pptx py sh r m gp ipynb bak"));
}

bool is_named_as_table(const char *path)
{
	return has_extension(path, "csv tsv dat iv ivc jv lvm mpt");
}

void read_run_info(struct facts *facts, const char *path)
{
	const char *const name = path_name(path);

	if (strncmp(name, SWINGER_PREFIX, strlen(SWINGER_PREFIX)) != 0 ||
	    strcspn(name + strlen(SWINGER_PREFIX), ".") < STAMP_SIZE)
		return;

	const char *const stamp = name + strlen(SWINGER_PREFIX);
	enum date_order order = DATE_YMD;
	struct source source = { .owned = false };
	struct text text = { 0 };

	text_printf(&text, "%.*srun_info_%.*s.txt", (int)(name - path), path,
		    STAMP_SIZE, stamp);
	source_open(&source, text_string(&text));
	if (!source.live)
		facts_read(facts, &source, (struct cursor){ 0 }, RUN_INFO_BYTES,
			   (struct habits){ '\t', MARK_POINT, &order });
	source_release(&source);
	text_clear(&text);
	text_printf(&text, "20%.*s", STAMP_SIZE, stamp);
	moment_read(&facts->moment, span_of_text(&text), &order);
	text_release(&text);
}
