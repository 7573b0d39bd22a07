package dev.jlua.suite.tiers;

import java.util.List;

/**
 * The pieces of generated programs. In a template, {@code $} and a letter is a hole that {@link
 * ProgramGenerator} fills. A piece that is listed twice is chosen twice as often.
 *
 * <p>Programs end because loops are bounded and a function calls only earlier ones. They avoid what
 * the reference leaves to chance or to the C library: inexact functions such as {@code sin}, a NaN
 * turned into text, and the order of string keys that have been removed.
 */
final class Templates {
  /** The data that every program works on. */
  static final String PROLOGUE =
      """
      local Box, Base = {}, {}
      local function box(v) return setmetatable({v = v}, Box) end
      local function open(x) return getmetatable(x) == Box and x.v or x end
      function Box.__add(a, b) return open(a) + open(b) end
      function Box.__sub(a, b) return box(open(a) - open(b)) end
      function Box.__mul(a, b) return open(a) * open(b) end
      function Box.__div(a, b) return open(a) / open(b) end
      function Box.__mod(a, b) return open(a) % open(b) end
      function Box.__unm(a) return box(-a.v) end
      function Box.__eq(a, b) return a.v == b.v end
      function Box.__lt(a, b) return a.v < b.v end
      function Box.__concat() return "box" end
      function Box.__call(self, a) return self.v, a end
      function Box.__index(self, key) return key ~= "v" and self.v or nil end
      function Base:get(n) return self.x + n end
      function Base:put(n) self.x = n return self end
      local Class = setmetatable({}, {__index = Base}) Class.__index = Class
      local function many(...) return ... end
      local up1, up2, text, list, record, object, map, source
      local function reset()
        up1, up2, global1, global2, text, map = 1, 0.5, 3, -2, "some text", {}
        list, record, object = {1, 2, 3, 4, 5.5, 6, 7, 8}, {x = 1, y = 2}, setmetatable({x = 4}, Class)
        source = coroutine.wrap(function(n) for i = 1, 1e9 do n = coroutine.yield(i % 5, n) end end)
      end
      """;

  /** Places that hold numbers, besides local variables. */
  static final List<String> PLACES =
      lines(
          """
          up1
          up2
          global1
          global2
          record.x
          record.y
          object.x
          list[$k]
          list[$k]
          list[2]
          """);

  static final List<String> CONSTANTS =
      List.of("0 0 1 1 2 2 3 7 (-1) (-3) 0.5 0.1 255 $l $l $l $l".split(" "));

  /** Where one way to hold a whole number ends and another begins. */
  static final List<String> LARGE_CONSTANTS =
      lines(
          """
          4095
          4096
          65536
          2147483647
          (-2147483648)
          4294967296
          1e15
          (2 ^ 50 - 40)
          (40 - 2 ^ 50)
          (2 ^ 53 - 2)
          (2 ^ 63)
          """);

  /** Indexes from 1 to 8. */
  static final List<String> INDEXES =
      List.of("$i % 8 + 1", "$i % 3 + 1", "8 - $i % 8", "($i + $i) % 8 + 1", "1", "5");

  static final List<String> NUMBERS =
      lines(
          """
          ($n + $n)
          ($n + $n)
          ($n + $c)
          ($n - $n)
          ($c - $n)
          ($n * $n)
          ($n * $c)
          ($n / $n)
          ($n % $n)
          ($n % 7)
          ($n % 1000)
          ($i % $c)
          ($i * $c)
          ($i * $i - $i)
          (- $n)
          (- $i)
          (2 ^ ($k))
          (($k) ^ 2)
          ($b and $n or $n)
          math.floor($n)
          math.ceil($n)
          math.abs($n)
          math.sqrt($n)
          math.max($n, $n)
          math.min($n, $n, $n)
          math.fmod($n, $n)
          (math.modf($n))
          bit.band($n, $i)
          bit.bxor($i, $c, $i)
          bit.bor($n, 1)
          bit.lshift($i, $i)
          bit.rshift($n, $k)
          bit.arshift(- $i, $k)
          bit.bnot($n)
          bit.tobit($n)
          bit.rol($n, $i)
          bit.ror($i, $n)
          bit.bswap($i)
          ($i % 3 - 1)
          (($i % 3 - 1) * ($i % 2))
          (($c - $i) % ($i % 5 - 2))
          math.max($i, $c)
          math.min($i % 3, - $i % 2)
          math.abs($c - $i)
          ($s):len()
          #list
          #$s
          (($s):byte($k) or 0)
          (string.byte($s, - $i % 4 - 2) or 1)
          (map[$n] or $c)
          (list[$n] or 0)
          (rawget(record, "x") or 0)
          (tonumber($v) or 0)
          select("#", $m)
          (select(2, $n, $n, $m))
          object:get($n)
          (box($i) + $n)
          open(box($i) - $n)
          (source($n))
          ($f)
          ($f)
          """);

  static final List<String> CONDITIONS =
      lines(
          """
          ($n < $n)
          ($n <= $n)
          ($n > $c)
          ($c >= $n)
          ($n == $n)
          ($v ~= $v)
          ($v == $c)
          (not ($n < $n))
          (not ($n >= $n))
          ($i % 2 == 0)
          ($i % 5 < 3)
          (pass > $p)
          ($s < $s)
          ($s == $s)
          (box($k) <= box($k))
          (box($k) == box($k))
          (type($v) == "number")
          (type($v) ~= "table")
          (type($v) == "string")
          (type(map[$k]) == "boolean")
          (type(map[$k]) ~= "nil")
          (type(map.closure) == "function")
          (type($v) == "thread")
          (not map[$k])
          (getmetatable($v) == Box)
          (record.z == nil)
          map[$k]
          ($b and $b)
          ($b or $b)
          """);

  static final List<String> STRINGS =
      lines(
          """
          text
          text
          "x"
          ""
          ("n" .. $i)
          ($s .. $k .. $s)
          ($s):sub($k)
          ($s):sub(2, - $i % 4 - 2)
          string.sub(text, $k, $k)
          string.char(65 + $i % 26)
          ($s):upper()
          ("ab"):rep($i % 30)
          type($v)
          tostring($b)
          (box(1) .. $s)
          """);

  /** The tail of a list of arguments or results. */
  static final List<String> LISTS =
      lines(
          """
          $n
          $n, $n
          $d
          $d
          many($n, nil, $m)
          many()
          unpack(list, $k)
          $f
          """);

  /** {@code $B} is a nested block; {@code $L} declares a number and {@code $I} an integer. */
  static final List<String> STATEMENTS =
      lines(
          """
          $v = $n
          $v = $n
          $v = $n % 1000
          $v = $n % 64 - 7
          $v, $v = $n, $n
          $v, $v = $n, $n, $m
          note($n)
          note($v)
          note($b)
          note($s)
          text = ($s):sub(1, 50)
          map[$k] = $b or nil
          map[$i] = $n
          record = {x = $n, y = $n}
          record = {y = $n, z = 1, x = $n}
          record.z = $b and $n or nil
          note(#{$n, $m})
          object:put($n)
          table.insert(list, $n) note(table.remove(list))
          table.insert(list, $k, $n) note(table.remove(list, 1))
          list[#list + 1] = $n list[#list] = nil
          assert($v, "no value")
          note(select(2, pcall(function(...) $B return $n end, $m)) or nil)
          note(select(2, xpcall(function() $B if $b then error($s) end end, note)) or nil)
          note((coroutine.wrap(function(...) $B coroutine.yield($n) end)($m)))
          do local a = $n local function bump(n) a = a + n return a end bump($n) note(a) end
          do local a = $n map.closure = function() a = a + 1 return a end end
          if map.closure then note(map.closure()) end
          if $b then $B end
          if $b then $B else $B end
          if $b then $B elseif $b then $B else $B end
          for $I = 1, $i % 4 do $B end
          for $I = 3, 1, -1 do $B if $b then break end end
          for $I = 2147483646, 2147483648 do $B end
          for $L = $k, 3, 0.75 do $B end
          for $I, $L in ipairs({$n, $n}) do $B end
          for $I, $L in pairs({$n, [5] = $n}) do $B end
          for key, value in pairs(list) do note(key) note(value) end
          for _, value in ipairs(list) do note(value) end
          for $I in function(_, n) if n < 2 then return n + 1 end end, nil, 0 do $B end
          do local a = $c for $I = 1, 12 do a = a * $c + $c end note(a) end
          do local a, b = $c, $i for n = 1, 9 do a, b = b, a + b - n end note(a) note(b) end
          do local a = $n for n = 1, #list do a = a + list[n] * n list[n] = list[n] % 9 end $v = a end
          do local row = {} for n = 1, $i % 9 do row[n] = $n end note(#row) note(row[$k]) end
          for n = 1, select("#", $d) do note((select(n, $d))) end
          do local first, second, third = $d note(third) note(not second) note(not first) end
          do local first, second = math.abs($n) note(second) note(not first) end
          do local last = table.remove(list) list[#list + 1] = last end
          for _, value, nothing in ipairs(list) do note(nothing or value) end
          note((function(p, q, r, s, t, u) return (u or 1) + (s or 2) + (p or 3) end)($m))
          note(#{$n, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, x = $n, $d})
          note($i + "2")
          for key, value in next, {$n, $n} do note(value) end
          do local function down(n, a) if n < 1 then return a end return down(n - 1, a + $n) end note(down($k, 0)) end
          do local function up(n) if n < 1 then return $n end return up(n - 1) + n end note(up($k)) end
          do local made = {} for n = 1, 3 do made[n] = function() n = n + $c return n end end note(made[2]() + made[2]()) end
          do local turns = 0 while turns < 2 and $b do turns = turns + 1 $B end end
          do local turns = 0 repeat turns = turns + 1 $B until turns > 1 or $b end
          do local held, id = track() $B note(isHeld(id)) end
          do local held, id = track() $B note(heldAfterCollecting[id]) end
          do local held, id = track() local meta = getmetatable(held) meta.__gc = nil local row = {$i} meta.__gc = ledger.finalize end
          getmetatable(newproxy(true)).__gc = ledger.finalize ledger.made = ledger.made + 1
          do local row, before = {}, ledger.finalized for n = 1, 9 + $i % 50 do row[n] = n end note(ledger.finalized - before) end
          do local row = {} weak.item = {} local had = weak.item ~= nil for n = 1, 70 do row[n] = n end note(had == (weak.item ~= nil)) end
          do local key = {} weak[key] = $n $B note(weak[key]) end
          if pass % 23 == 0 then $y end
          if pass == $p then $x end
          if pass == $p then $x end
          if pass == $p then $v = $z end
          if pass == $p then $v = $z end note($v + $v)
          if pass > $p and pass % 7 == 0 then $v = $w end
          do local a = pass < $p and $n or $w note(a * $n) end
          do local turns = 0 for $L = pass == $p and $z or 1, 2, pass == $p and $z or 1 do $B turns = turns + 1 if turns > 2 then break end end end
          """);

  static final List<String> RETURNS =
      List.of("return $n", "return $n", "return $n, $m", "return $f", "return many($n, $m)");

  /** Values that a number turns into, and that still work in arithmetic. */
  static final List<String> ODD_NUMBERS =
      lines(
          """
          0.25
          -math.abs(0)
          math.huge - math.huge
          math.huge
          -2147483648
          2 ^ 53
          "12"
          " 0x10 "
          box(3)
          box(0.5)
          """);

  static final List<String> NON_NUMBERS = List.of("nil", "false", "\"word\"", "{}");

  /** What happens once in the middle of a run, to break what compiled code took for granted. */
  static final List<String> CHANGES =
      lines(
          """
          $v = $z
          $v = $z
          $v = $z
          $v = $z
          $v = $z
          $v = $z
          text = 12345
          record = box(2)
          record = setmetatable({}, {__index = record, __newindex = record})
          record = setmetatable({}, {__index = function(_, key) return #key end})
          for n = 1, 20 do record["key" .. n] = n end
          for n = 9, 40 do list[n] = n end
          list = {[1] = 1, [2] = 2, [3] = 3, [4] = 4, [5] = 5, [6] = 6, [7] = 7, [8] = 8}
          list[$k] = nil setmetatable(list, {__index = function(_, key) return 9 end})
          setmetatable(map, {__newindex = function(_, key, value) note(value) end})
          function object:get(n) return n - 1 end
          function Class:get(n) return n * 2, n end
          function Base:put(n) self.x = 1 end
          Class.get = box(6)
          object = setmetatable({y = 0, x = 8}, {__index = Base})
          function Box.__add() return 5 end
          function Box.__le(a, b) return a.v > b.v end
          Box.__eq = nil
          $g = $e
          $g = box(4)
          $g = math.max
          math.floor = math.ceil
          math.abs = function(n) return n end
          math.max, math.sqrt = math.min, nil
          bit.band = bit.bor
          string.byte = string.len
          string.sub = function() return "replaced" end
          table.insert = function(t) t[#t + 1] = 0 end
          ipairs, pairs = pairs, ipairs
          type = function() return "number" end
          select = function() return 1 end
          assert = note
          tonumber, rawget = math.abs, function() end
          do local set = setmetatable setmetatable = function(t, meta) note(1) return set(t, meta) end end
          setfenv(1, setmetatable({global1 = 0.75}, {__index = _G}))
          map[$n] = 1
          error("stopped")
          error("blamed", 2)
          error({})
          inspect()
          inspect()
          inspect() tamper($w)
          debug.setupvalue(reset, $k % 2 + 1, $z)
          do local a = $n local function set() a = $z end set() note(a + 1) end
          debug.setmetatable(nil, {__add = function() return 1 end}) note($v + nil) debug.setmetatable(nil, nil)
          note(debug.traceback())
          traceLines(40)
          collectgarbage("step")
          collectgarbage("setpause", 100) collectgarbage()
          """);

  private Templates() {}

  static List<String> lines(String text) {
    return text.lines().toList();
  }
}
