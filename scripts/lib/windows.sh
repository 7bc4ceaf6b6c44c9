# shellcheck shell=bash disable=SC2154 # setup.sh sets root and cores.
# Cross-builds for Windows, and tests under Wine.

# Wine starts its server and services anew for each program, which takes seconds, unless they are kept.
start_wine() {
  # Wine reads file names in the locale's encoding. Windows' own code page is then 1252, not UTF-8.
  export WINEPREFIX=$root/build/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  # No test needs .NET, a browser, a menu, a window or the drivers that poll for devices.
  export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winebus.sys,wineusb.sys,nsiproxy.sys='
  unset DISPLAY WAYLAND_DISPLAY
  mkdir -p "$WINEPREFIX"
  # These end the server of this prefix alone.
  wineserver --kill || true
  trap 'wineserver --kill || true' EXIT
  wineserver --persistent
  wineboot &>"$WINEPREFIX/boot.log" </dev/null
}

# test_windows [--all] [CTEST OPTION...]
test_windows() {
  local preset=windows-quick
  local targets="unmatrix_program unmatrix_file_tests unmatrix_header_test"
  local chosen=(-R '^(windows|files)\.|^headers$|^program\.(outputs|datasets|fbx_files)$')
  require build program test windows clang llvm
  require_sources
  if [[ ${1:-} == --all ]]; then
    shift
    preset=windows targets=all chosen=()
    require_players
    conda_environment cmake4 'cmake>=4'
    export UNMATRIX_CMAKE=$root/build/cmake4/bin/cmake UNMATRIX_BROWSER=''
  fi
  # The results are compared with those of the Linux program.
  [[ -n ${UNMATRIX_LINUX_PROGRAM:-} ]] || build release unmatrix_program
  build "$preset" "$targets" -DUNMATRIX_BUILD_TESTS=ON
  start_wine
  ctest --test-dir "$root/build/$preset" --parallel "$cores" --output-on-failure --no-tests=error \
    "${chosen[@]}" "$@"
}
