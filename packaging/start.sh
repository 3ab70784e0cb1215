# shellcheck shell=bash
# How Java is started: shared by the checkout's launcher and the packages' scripts.

fail() {
  echo "Error: $1" >&2
  exit 1
}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
  fail "Flexhedra needs Java 17 or newer. Install it, or set JAVA_HOME to its folder."
[ -d "${FLEXHEDRA_PLUGINS:-.}" ] || fail "FLEXHEDRA_PLUGINS is $FLEXHEDRA_PLUGINS, which is no folder. Name the folder of the jars."

# Java reads arguments and file names as ASCII unless the locale names an encoding.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

options=(-XX:MaxRAMPercentage=75 --enable-native-access=ALL-UNNAMED)

# Java refuses to start with two collectors.
use_collector() {
  case ${JAVA_OPTS:-}${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-} in *+Use*GC*) ;; *) options+=("-XX:+Use$1GC") ;; esac
}

start_java() {
  # JAVA_OPTS holds several options, and none is a pattern of file names.
  set -f
  # shellcheck disable=SC2086
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} "$@"
}

# Saves the classes that planning the example loads. The scratch folder is also the lock: other runs go on without an archive.
make_class_archive() (
  lib=$1 examples=$2 archive=$3 newest=$4 scratch=$1/archiving
  find "$scratch" -maxdepth 0 -mmin +5 -exec rm -rf {} + 2>/dev/null || true
  mkdir "$scratch" 2>/dev/null || exit 0
  trap 'rm -rf "$scratch"' EXIT
  [ ! -t 2 ] || echo "Preparing a faster start. This takes a few seconds, once." >&2
  # JDK 17 crashes as it archives a lambda for one of picocli's interfaces.
  {
    "$java" "${options[@]}" "-XX:DumpLoadedClassList=$scratch/list" -cp "$lib/*" org.flexhedra.cli.Main \
      plan "$examples/sessions.csv" --prices "$examples/prices.csv" --limit 80 --out "$scratch" &&
      grep -v '^@lambda-proxy.*picocli' "$scratch/list" >"$scratch/safe" &&
      "$java" -Xshare:dump "-XX:SharedClassListFile=$scratch/safe" "-XX:ErrorFile=$scratch/crash" \
        "-XX:SharedArchiveFile=$scratch/new" -cp "$lib/*"
  } </dev/null >/dev/null 2>&1 || rm -f "$scratch/new"
  # An empty file stops a Java that cannot make archives from trying every time.
  touch "$scratch/new" && { [ ! "$newest" -nt "$scratch/new" ] || touch -r "$newest" "$scratch/new"; }
  mv -f "$scratch/new" "$archive"
)

# An archive takes a third off the time of a small plan. A folder that cannot be written gets none.
use_class_archive() {
  local lib=$1 examples=$2 archive jar newest=
  shift 2
  # shellcheck disable=SC2012 # The inodes tell a moved folder or a new Java.
  archive=$(ls -dLi "$java" "$lib" | cksum)
  archive=$lib/classes-${archive%% *}.jsa
  for jar in "$lib"/*.jar; do
    [ ! "$jar" -nt "$newest" ] || newest=$jar
  done
  if [ "${1:-}" = plan ] && [ "${2:---help}" != --help ] && [ "$newest" -nt "$archive" ]; then
    make_class_archive "$lib" "$examples" "$archive" "$newest"
  fi
  if [ -s "$archive" ] && [ ! "$newest" -nt "$archive" ]; then
    options+=("-XX:SharedArchiveFile=$archive")
    # Java ignores an archive that does not fit, but would say so on standard output.
    case ${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-} in *-Xlog*) ;; *) options+=(-Xlog:disable) ;; esac
  fi
}

# use_cli_options LIB EXAMPLES ARGUMENTS...
use_cli_options() {
  use_collector Parallel
  use_class_archive "$@"
  # A run is short, and on few cores the optimising compiler's full effort costs more than it saves.
  options+=(-XX:+IgnoreUnrecognizedVMOptions -XX:FreqInlineSize=100 -XX:InlineSmallCode=1000 -XX:LoopOptsCount=5)
}

# start_cli LIB EXAMPLES ARGUMENTS...
start_cli() {
  local lib=$1 terminal=false
  use_cli_options "$@"
  shift 2
  [ -t 2 ] && [ "${TERM:-dumb}" != dumb ] && terminal=true
  start_java "-Dflexhedra.terminal=$terminal" -cp "$lib/*${FLEXHEDRA_PLUGINS:+:$FLEXHEDRA_PLUGINS/*}" org.flexhedra.cli.Main "$@"
}

# start_server APP ARGUMENTS...
start_server() {
  # Its pauses are short, so that one tenant's large plan does not hold up the others.
  use_collector G1
  start_java -jar "$1/quarkus-run.jar" "${@:2}"
}
