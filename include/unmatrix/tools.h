/* The C interface of unmatrix::tools, in C99. The comments in tools.hpp give each contract.
 *
 * Options are a list of texts such as "fps=30", with NULL at its end, or NULL for none. The names
 * are those of the members in tools.hpp.
 *
 * A call returns a result for the caller to free, which owns all that it points to. It returns NULL
 * only if there is no memory for one. The binary interface is stable: a struct that starts with its
 * `size` grows only at the end, and the others never change.
 */
#ifndef UNMATRIX_TOOLS_H
#define UNMATRIX_TOOLS_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <stddef.h>
#include <stdint.h>
#include <unmatrix/export.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct unmatrix_texts {
  const char* const* items;
  size_t count;
} unmatrix_texts;

typedef struct unmatrix_outcome {
  /* NULL after a success. */
  const char* error;
  unmatrix_texts warnings;
  unmatrix_texts dependencies;
} unmatrix_outcome;

typedef struct unmatrix_clip {
  size_t size;
  const char* name;
  size_t first_frame;
  size_t frame_count;
} unmatrix_clip;

typedef struct unmatrix_field {
  size_t size;
  const char* name;
  unmatrix_texts values;
} unmatrix_field;

/* An array that the file does not have is NULL. */
typedef struct unmatrix_loaded {
  size_t size;
  unmatrix_outcome outcome;
  /* As UNMATRIX_ROW_4X4. */
  const double* matrices;
  size_t matrix_count;
  const size_t* shape;
  size_t shape_count;
  /* Three for each matrix. */
  const double* sign_hints;
  unmatrix_texts names;
  /* One for each name. */
  const int32_t* parents;
  const double* times;
  size_t time_count;
  const unmatrix_clip* const* clips;
  size_t clip_count;
  const unmatrix_field* const* fields;
  size_t field_count;
  /* 0 and "" where they are not known. */
  double meters;
  const char* axes;
} unmatrix_loaded;

/* In the structs below, NaN, -1 and "" stand for what C++ leaves empty. */
typedef struct unmatrix_moment {
  size_t frame;
  double seconds;
  double source_frame;
} unmatrix_moment;

typedef struct unmatrix_frame_range {
  unmatrix_moment first;
  unmatrix_moment last;
} unmatrix_frame_range;

typedef struct unmatrix_cause {
  size_t size;
  const char* kind;
  const char* text;
  const char* node;
  ptrdiff_t node_index;
} unmatrix_cause;

typedef struct unmatrix_finding {
  size_t size;
  const char* kind;
  int32_t fails;
  const char* text;
  const char* advice;
  const char* node;
  ptrdiff_t node_index;
  const char* clip;
  ptrdiff_t clip_index;
  size_t frame_count;
  const unmatrix_frame_range* ranges;
  size_t range_count;
  double worst;
  unmatrix_moment worst_at;
  const char* part;
  double drop_error;
  /* It may be NULL. */
  const unmatrix_cause* cause;
} unmatrix_finding;

typedef struct unmatrix_report {
  size_t size;
  unmatrix_outcome outcome;
  int32_t passed;
  size_t matrix_count;
  const unmatrix_finding* const* findings;
  size_t finding_count;
  size_t ignored_count;
} unmatrix_report;

typedef struct unmatrix_baked {
  size_t size;
  unmatrix_outcome outcome;
  size_t node_count;
  size_t clip_count;
  size_t key_count;
  double error_reached;
} unmatrix_baked;

UNMATRIX_TOOLS_API const unmatrix_loaded* unmatrix_read_file(const char* path,
                                                             const char* const* options);

UNMATRIX_TOOLS_API const unmatrix_report* unmatrix_check_file(const char* path,
                                                              const char* const* options);

/* `inputs` ends with NULL. */
UNMATRIX_TOOLS_API const unmatrix_baked* unmatrix_bake_files(const char* const* inputs,
                                                             const char* output,
                                                             const char* const* options);

/* Each of these also takes NULL. */
UNMATRIX_TOOLS_API void unmatrix_loaded_free(const unmatrix_loaded* loaded);
UNMATRIX_TOOLS_API void unmatrix_report_free(const unmatrix_report* report);
UNMATRIX_TOOLS_API void unmatrix_baked_free(const unmatrix_baked* baked);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
