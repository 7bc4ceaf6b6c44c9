/* Marks what a shared build of each library exports. CMake and pkg-config set UNMATRIX_SHARED. */
#ifndef UNMATRIX_EXPORT_H
#define UNMATRIX_EXPORT_H

#if !defined(UNMATRIX_SHARED)
#define UNMATRIX_API
#elif !defined(_WIN32)
#define UNMATRIX_API __attribute__((visibility("default")))
#elif defined(UNMATRIX_BUILDING)
#define UNMATRIX_API __declspec(dllexport)
#else
#define UNMATRIX_API __declspec(dllimport)
#endif

#if !defined(UNMATRIX_SHARED) || !defined(_WIN32)
#define UNMATRIX_TOOLS_API UNMATRIX_API
#elif defined(UNMATRIX_BUILDING_TOOLS)
#define UNMATRIX_TOOLS_API __declspec(dllexport)
#else
#define UNMATRIX_TOOLS_API __declspec(dllimport)
#endif

#endif
