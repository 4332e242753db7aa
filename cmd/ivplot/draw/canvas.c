#include "canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "io/escape.h"
#include "io/number.h"
#include "num/array.h"
#include "num/stats.h"

#define PNG_DENSITY 2.0	   /* so that it stays sharp in a document */
#define PRINT_DPI 300.0	   /* of a PNG whose size is a length */
#define READABLE_SCALE 0.8 /* a small figure keeps its type this large */

enum { LEAST_COLUMNS = 40, LEAST_LINES = 12, MOST_CHARACTERS = 1000 };
enum { LEAST_WIDTH = 200, LEAST_HEIGHT = 150, MOST_PIXELS = 10000 };

static const struct dimensions usual[] = {
	[SHAPE_FIGURE] = { 800, 520, false },
	[SHAPE_PAGE] = { 793.7, 1122.5, false }, /* A4 */
};

bool medium_of_path(const char *path, enum medium *medium)
{
	static const struct {
		const char *extension;
		enum medium medium;
	} known[] = { { ".svg", MEDIUM_SVG },  { ".png", MEDIUM_PNG },
		      { ".pdf", MEDIUM_PDF },  { ".html", MEDIUM_HTML },
		      { ".htm", MEDIUM_HTML }, { ".txt", MEDIUM_TEXT } };
	const char *const dot = strrchr(path, '.');

	for (size_t k = 0; dot && k < COUNT_OF(known); k++) {
		if (strcasecmp(dot, known[k].extension) == 0) {
			*medium = known[k].medium;
			return true;
		}
	}
	return false;
}

/* Read a number and its unit; *pixels_each stays as it is without one. */
static const char *scan_length(const char *at, double *value,
			       double *pixels_each)
{
	static const struct {
		const char *name;
		double pixels;
	} units[] = { { "px", 1 },
		      { "mm", PIXELS_PER_INCH / 25.4 },
		      { "cm", PIXELS_PER_INCH / 2.54 },
		      { "in", PIXELS_PER_INCH } };

	at += number_scan(at, strlen(at), value);
	for (size_t k = 0; k < COUNT_OF(units); k++) {
		if (strncmp(at, units[k].name, 2) == 0) {
			*pixels_each = units[k].pixels;
			return at + 2;
		}
	}
	return at;
}

const char *dimensions_parse(const char *string, enum medium medium,
			     struct dimensions *size)
{
	double width = NAN, height = NAN, first = NAN, second = NAN;
	const char *at = scan_length(string, &width, &first);

	if (*at && strchr("xX,", *at))
		at = scan_length(at + 1, &height, &second);
	if (*at || isnan(width) || isnan(height))
		return "give a width and a height, such as 1200x800 or 16x10cm";
	first = known_or(first, known_or(second, 1));
	second = known_or(second, first);
	*size = (struct dimensions){ width * first, height * second,
				     first > 1 || second > 1 };

	const double longest = greater(size->width, size->height);

	if (medium == MEDIUM_TEXT)
		return size->physical || width < LEAST_COLUMNS ||
				       height < LEAST_LINES ||
				       longest > MOST_CHARACTERS
			       ? "text is measured in characters; give from "
				 "40x12 to 1000x1000, or write a picture with "
				 "-o"
			       : NULL;
	if (size->width < LEAST_WIDTH || size->height < LEAST_HEIGHT)
		return "that is too small to read; give at least 200x150 "
		       "pixels, or a unit as in 16x10cm";
	if (longest >
	    MOST_PIXELS * (size->physical ? PIXELS_PER_INCH / PRINT_DPI : 1))
		return "that is too large; give at most 10000 pixels or 80cm";
	return NULL;
}

static double from_environment(const char *name, double fallback)
{
	const char *const value = getenv(name);
	double number;

	return value && number_parse(value, strlen(value), &number) &&
			       number >= 1
		       ? number
		       : fallback;
}

/* One line is left for the prompt. */
static struct dimensions terminal_size(void)
{
	struct winsize window = { 0 };

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || !window.ws_col ||
	    !window.ws_row)
		window = (struct winsize){ .ws_col = 80, .ws_row = 24 };
	return (struct dimensions){
		clamp(from_environment("COLUMNS", window.ws_col), LEAST_COLUMNS,
		      MOST_CHARACTERS),
		clamp(from_environment("LINES", window.ws_row) - 1, LEAST_LINES,
		      MOST_CHARACTERS),
		false
	};
}

struct canvas canvas_make(enum medium medium, enum sheet_shape shape,
			  struct dimensions size)
{
	const struct dimensions *const design = &usual[shape];
	double density = size.physical ? PRINT_DPI / PIXELS_PER_INCH : 1;

	if (medium == MEDIUM_TEXT) {
		if (size.width == 0)
			size = terminal_size();
		return (struct canvas){ medium, floor(size.width),
					floor(size.height), 1, false };
	}
	if (size.width == 0) {
		size = *design;
		density = PNG_DENSITY;
	}

	double scale = lesser(size.width / design->width,
			      size.height / design->height);

	if (shape == SHAPE_FIGURE)
		scale = greater(scale, lesser(READABLE_SCALE, 1.8 * scale));
	return (struct canvas){ medium, size.width / scale, size.height / scale,
				medium == MEDIUM_PNG ? scale * density : scale,
				true };
}

double style_size(enum style style)
{
	static const double sizes[] = { [STYLE_BODY] = 12,
					[STYLE_SMALL] = 11,
					[STYLE_STRONG] = 12,
					[STYLE_TITLE] = 16 };

	return sizes[style];
}

double canvas_line(const struct canvas *canvas, enum style style)
{
	return canvas_pick(canvas, 1.45 * style_size(style), 1);
}

static double character_ems(unsigned char first_byte)
{
	if (first_byte >= 0xe3) /* from Chinese, Japanese and Korean on */
		return 1.05;
	if (strchr(" .,:;'|!ijlI", first_byte))
		return 0.32;
	if (strchr("()[]/-frt", first_byte))
		return 0.40;
	if (strchr("mwMW%@", first_byte))
		return 0.96;
	if (first_byte >= 'a' && first_byte <= 'z')
		return 0.61;
	return strchr("0123456789_", first_byte) ? 0.64 : 0.74;
}

static double byte_width(const struct canvas *canvas, enum style style,
			 char byte)
{
	const double boldness = style >= STYLE_STRONG ? 1.14 : 1;

	if ((byte & 0xc0) == 0x80)
		return 0;
	return canvas_pick(canvas,
			   character_ems((unsigned char)byte) * boldness *
				   style_size(style),
			   1);
}

double canvas_measure(const struct canvas *canvas, enum style style,
		      const char *words)
{
	double width = 0;

	for (; *words; words++)
		width += byte_width(canvas, style, *words);
	return width;
}

/* The number of bytes, in whole characters, that fit into a width. */
static size_t fitting(const struct canvas *canvas, enum style style,
		      const char *words, double width)
{
	size_t size = 0;

	for (; words[size]; size++) {
		const double more = byte_width(canvas, style, words[size]);

		if (more > 0 && more > width)
			break;
		width -= more;
	}
	return size;
}

static const char *cleaned(struct pool *pool, const char *words)
{
	struct text text = { 0 };

	escape_display(&text, words, strlen(words));
	return pool_adopt(pool, &text);
}

const char *canvas_clip(const struct canvas *canvas, struct pool *pool,
			enum style style, const char *words, double width)
{
	const char *const line = cleaned(pool, words);
	const double whole = canvas_measure(canvas, style, line);
	const double half = width / 2 - canvas_measure(canvas, style, "…");

	if (whole <= width)
		return line;
	return pool_printf(pool, "%.*s…%s",
			   (int)fitting(canvas, style, line, half), line,
			   line + fitting(canvas, style, line, whole - half));
}

size_t canvas_wrap(const struct canvas *canvas, struct pool *pool,
		   enum style style, const char *words, double width,
		   const char **lines, size_t most)
{
	const char *rest = cleaned(pool, words ? words : "");
	size_t count = 0;

	while (*rest && count < most) {
		const size_t room = fitting(canvas, style, rest, width);
		size_t size = room;

		if (!rest[room]) {
			lines[count++] = rest;
			break;
		}
		if (!room || count + 1 == most) {
			size = fitting(
				canvas, style, rest,
				width - canvas_measure(canvas, style, "…"));
			lines[count++] =
				pool_printf(pool, "%.*s…", (int)size, rest);
			break;
		}
		while (size > 0 && rest[size] != ' ')
			size--;
		if (size == 0)
			size = room;
		lines[count++] = pool_printf(pool, "%.*s", (int)size, rest);
		rest += size + strspn(rest + size, " ");
	}
	return count;
}
