# shellcheck shell=sh
# Starts a jlua command on the JVM. The launchers source this file, and set:
#   jlua_lib       the folder of jars
#   jlua_libexec   this folder
#   jlua_archives  a folder for class-data-sharing archives
#
# A launch should cost next to nothing, so the usual path uses shell built-ins only. Names start
# with jlua_ because assigning to a variable that the user exported would change the script's
# environment.
# shellcheck disable=SC2154

jlua_find_java() {
  if [ -n "${JAVA_HOME-}" ]; then
    jlua_java=$JAVA_HOME/bin/java
    [ -x "$jlua_java" ] && return
    echo "$1: JAVA_HOME is $JAVA_HOME, which has no bin/java" >&2
    exit 1
  fi
  jlua_rest=$PATH:
  while [ -n "$jlua_rest" ]; do
    jlua_java=${jlua_rest%%:*}/java
    [ -f "$jlua_java" ] && [ -x "$jlua_java" ] && return
    jlua_rest=${jlua_rest#*:}
  done
  echo "$1: Java 17 or later is needed: put java on the PATH or set JAVA_HOME" >&2
  exit 1
}

# Our own jars come first, so that a lookup seldom has to open the others.
jlua_make_class_path() {
  jlua_class_path=$jlua_lib/jlua-vm.jar
  jlua_rest=
  for jlua_jar in "$jlua_lib"/*.jar; do
    case ${jlua_jar##*/} in
      jlua-vm.jar) ;;
      jlua-*) jlua_class_path=$jlua_class_path:$jlua_jar ;;
      *) jlua_rest=$jlua_rest:$jlua_jar ;;
    esac
  done
  jlua_class_path=$jlua_class_path$jlua_rest
}

# Tells whether link $1 leads to file $2, and stamp $1.time still has that file's time.
# shellcheck disable=SC3013 # dash, ash, bash and zsh all have -ef, -nt and -ot
jlua_unchanged() {
  [ "$1" -ef "$2" ] && ! [ "$1.time" -nt "$2" ] && ! [ "$1.time" -ot "$2" ]
}

jlua_remember() {
  ln -s "$(readlink -f "$2")" "$1" && touch -r "$2" "$1.time"
}

# An archive fits one JDK and one set of jars, so each folder records those it was made with.
jlua_find_archive() {
  for jlua_archive in "$jlua_archives/$1".*; do
    [ -f "$jlua_archive/done" ] &&
      jlua_unchanged "$jlua_archive/java" "$jlua_java" &&
      jlua_unchanged "$jlua_archive/jar" "$jlua_lib/jlua-vm.jar" && return
  done
  return 1
}

# Runs the command once on a sample to learn which classes it loads, then archives them. If the JVM
# cannot, the folder is still marked done, so that later launches do not try again.
jlua_make_archive() {
  mkdir -p "$jlua_archives" && jlua_archive=$(mktemp -d "$jlua_archives/$1.XXXXXX") || return
  (
    unset LUA_INIT
    case $1 in
      jluac) set -- "$2" -l -o "$jlua_archive/sample.luac" "$jlua_libexec/sample.lua" ;;
      jlua) set -- "$2" "$jlua_libexec/sample.lua" ;;
      *) set -- "$2" --help ;;
    esac
    "$jlua_java" -XX:DumpLoadedClassList="$jlua_archive/classes" -cp "$jlua_class_path" "$@"
    "$jlua_java" -Xshare:dump -XX:SharedClassListFile="$jlua_archive/classes" \
      -XX:SharedArchiveFile="$jlua_archive/classes.jsa" -cp "$jlua_class_path" ||
      rm -f "$jlua_archive/classes.jsa"
  ) </dev/null >"$jlua_archive/log" 2>&1
  jlua_remember "$jlua_archive/java" "$jlua_java" &&
    jlua_remember "$jlua_archive/jar" "$jlua_lib/jlua-vm.jar" &&
    touch "$jlua_archive/done"
}

# The JVM would take the number of a closed standard stream for a file of its own. A stream that is
# open in the wrong direction keeps the number, and fails just as a closed one does.
jlua_fill_closed_streams() {
  true 9>&2 || exec 2</dev/null
  { true 9>&1; } 2>/dev/null || exec 1</dev/null
  { true 9<&0; } 2>/dev/null || exec 0>/dev/null
}

# jlua_launch COMMAND [ARGUMENT...]
jlua_launch() {
  jlua_command=$1
  shift
  case $jlua_command in
    jluac) jlua_main=dev.jlua.tools.jluac.Jluac ;;
    jlua) jlua_main=dev.jlua.tools.jlua.Jlua ;;
    jlua-heap) jlua_main=dev.jlua.tools.heap.JluaHeap ;;
  esac
  jlua_fill_closed_streams
  jlua_find_java "$jlua_command"
  jlua_make_class_path
  jlua_find_archive "$jlua_command" || jlua_make_archive "$jlua_command" "$jlua_main" 2>/dev/null
  set -f
  # shellcheck disable=SC2086 # JLUA_JAVA_OPTS is a list of words
  set -- ${JLUA_JAVA_OPTS-} -cp "$jlua_class_path" "$jlua_main" "$@"
  if [ "$jlua_command" = jlua ]; then
    set -- "-Djlua.command=$0" "$@"
    # The options favour compiled code, so a script that may have none is better off without them.
    case " $* " in
      *" --tier interpreter "* | *" --tier=interpreter "*) ;;
      *) set -- "@$jlua_libexec/jlua.options" "$@" ;;
    esac
  elif [ "$jlua_command" = jluac ]; then
    # luac gives the system's messages in English, and the JVM would translate them.
    export LANGUAGE=C
    # Even on five million lines, the optimizing JIT takes more time than it wins back.
    set -- -XX:TieredStopAtLevel=1 "$@"
    # In the C locale Java cannot open a file whose name is not ASCII.
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
      C | POSIX) [ ! -d /usr/lib/locale/C.utf8 ] || export LC_ALL=C.UTF-8 ;;
    esac
  fi
  if [ -f "$jlua_archive/classes.jsa" ]; then
    # With options that do not suit the archive the JVM runs without it, and need not say so.
    set -- -XX:SharedArchiveFile="$jlua_archive/classes.jsa" '-Xlog:cds*=off' "$@"
  fi
  exec "$jlua_java" "$@"
}
