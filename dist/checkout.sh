# shellcheck shell=sh
# Lets the commands in bin/ run from a checkout: builds on first use and after a source changes.
# The caller sets jlua_root.
# shellcheck disable=SC2034,SC2154

jlua_state=$jlua_root/target/launch
jlua_lib=$jlua_state/dist
jlua_libexec=$jlua_root/dist/src/libexec
jlua_archives=$jlua_state/archives
# shellcheck source=dist/src/libexec/launch.sh
. "$jlua_libexec/launch.sh"

# Folders are compared too, since deleting a file changes nothing but its folder's time.
jlua_is_built() {
  jlua_stamp=$jlua_state/$1.stamp
  [ -f "$jlua_stamp" ] || return
  for jlua_module in build-tools grammar luac-compat compiler vm modules tools "$1"; do
    set -- "$@" "$jlua_root/$jlua_module/pom.xml" "$jlua_root/$jlua_module/src/main"
  done
  shift
  [ -z "$(find "$jlua_root/pom.xml" "$@" -newer "$jlua_stamp" 2>/dev/null)" ]
}

# The lock is a link to its holder's process number, so a lock left by a killed build is seen.
jlua_lock() {
  until ln -s $$ "$jlua_state/lock" 2>/dev/null; do
    jlua_holder=$(readlink "$jlua_state/lock") || continue
    if kill -0 "$jlua_holder" 2>/dev/null; then
      sleep 1
    elif [ "$(readlink "$jlua_state/lock")" = "$jlua_holder" ]; then
      rm -f "$jlua_state/lock"
    fi
  done
}

# Commands run from a copy of the jars, so that a Maven build can go on beside them.
jlua_run_maven() {
  echo "Building jlua..."
  touch "$jlua_state/$1.started"
  rm -rf "$jlua_root/$1/target/lib"
  (cd "$jlua_root" && mvn -B -q -Dmaven.test.skip -pl "$1" -am package) >"$jlua_state/log" 2>&1 || {
    cat "$jlua_state/log"
    echo "jlua: the build failed"
    return 1
  }
  rm -rf "${jlua_state:?}/$1" && mv "$jlua_root/$1/target/lib" "$jlua_state/$1" || return
  [ "$1" != dist ] || rm -rf "$jlua_archives"
  mv "$jlua_state/$1.started" "$jlua_state/$1.stamp"
}

# jlua_build MODULE: brings the jars that MODULE needs up to date in $jlua_state/MODULE.
jlua_build() {
  jlua_is_built "$1" && return
  (
    command -v mvn >/dev/null || {
      echo "jlua: building needs Maven: put mvn on the PATH"
      exit 1
    }
    if ! mkdir -p "$jlua_state" || ! [ -w "$jlua_state" ]; then
      echo "jlua: cannot build, because $jlua_state is not writable"
      exit 1
    fi
    jlua_lock
    trap 'rm -f "$jlua_state/lock"' EXIT
    trap 'exit 1' HUP INT TERM
    jlua_is_built "$1" || jlua_run_maven "$1"
  ) </dev/null >&2 || exit 1
}
