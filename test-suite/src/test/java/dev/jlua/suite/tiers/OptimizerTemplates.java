package dev.jlua.suite.tiers;

import java.util.List;

/**
 * More {@link Templates}, aimed at what inlining and each pass could get wrong. Most run plainly
 * for many passes, and then do what needs a frame, a table or a load that the optimized code has
 * left out.
 */
final class OptimizerTemplates {
  /** Small functions to inline. {@code late} does its second argument from some pass on. */
  static final String PROLOGUE =
      """
      local Point, kept = {}, {}
      Point.__index = Point
      local function point(x, y) return setmetatable({x = x, y = y}, Point) end
      function Point.__add(p, q) return point(p.x + q.x, p.y + q.y) end
      function Point.__unm(p) return point(-p.x, -p.y) end
      function Point.__lt(p, q) return p.x < q.x end
      function Point.__concat(p, q) return q end
      function Point:sum() return self.x + self.y end
      function Point:shift(n) self.x = self.x + n return self end
      function Point:keep(when) if pass >= when then kept.point = self end return self end
      local Other = setmetatable({sum = function(self) return self.x - self.y end}, Point)
      Other.__index = Other
      local proxy = setmetatable({}, {__newindex = function(_, key, value) kept[key] = value end})
      local function late(when, action, ...) if pass >= when then return action(...) end return ... end
      local function twice(action, n) local first = action(n) return first, (action(first)) end
      local function count(...) return select("#", ...), (select(2, ...)) end
      local function levels()
        for level = 2, 5 do
          local info = debug.getinfo(level, "Sln")
          if not info or info.source == "=program" and info.linedefined == 0 then break end
          if info.what == "C" or info.what == "tail" or info.source == "=program" then
            note(info.currentline) note(info.what) note(info.name)
          end
        end
      end
      local function upTo(last, n) if n < last then return n + 1, n * 2 end end
      function twin(n) return n + 1 end
      tools = {half = function(n) return n / 2 end}
      """;

  /** What an inlined function comes to do, with its variable {@code a}. */
  static final List<String> SURPRISES =
      Templates.lines(
          """
          error("inside")
          error("blamed", 2)
          error("blamed", 3)
          a = a + {}
          a = $z
          inspect()
          levels()
          levels()
          tamper($w)
          note(debug.traceback())
          a = pause(a)
          traceLines(12)
          collectgarbage()
          $v = a
          $x
          """);

  static final List<String> STATEMENTS =
      Templates.lines(
          """
          do local function inner(a) if pass >= $p then $u end return a end note(inner($n)) end
          do local function inner(a) $B if pass == $p then $u end return a, $n end note((twice(inner, $n))) end
          do local function inner(a, ...) if pass == $p then $u end return ... end note(count(inner($n, $m))) end
          do local function inner(a) if pass == $p then $u end return a end note(late(1, late, 2, inner, $n)) end
          do local ok, a = pcall(function(a) if pass >= $p then $u end return a end, $n) note(ok) note(a) end
          note(count(pcall(function(a) return late($p, function(a) $u end, a) end, $n)))
          note(count(pcall(function(...) return many(...) end, $m)))
          do local t = setmetatable({}, {__index = function(_, a) if pass == $p then $u end return a end}) note(t[$k]) end
          do local t = setmetatable({}, {__lt = function(a) if pass == $p then $u end return $b end}) note(t < t) end
          for $I in function(_, a) local n = a if pass == $p then $u end return upTo(2, n) end, nil, 0 do $B end
          for $I, $L in upTo, $i % 4, 0 do $B end
          do local a = $n local function add(n) a = a + n end for n = 1, 3 do add(n) a = a * 2 end note(a) end
          do local a = $n local function get() return a end a = a + 1 note(get()) a = $n note(late($p, get)) end
          do local a = $n for n = 1, 3 do twice(function(k) a = a + k return k end, n) end note(a) end
          do local a, p = $n, point($n, 1) note(twice(function(n) if pass == $p then $u end a = a + p.x return point(n, a).y end, $n)) note(a) end
          do local a = $n local function get() return a end if pass >= $p then kept.get = get end a = a + get() end note(kept.get and kept.get())
          do local a, b = $n, $n note((function() local c = a return (function() b = b + c up1 = b return a + b end)() + 1 end)()) note(b) end
          do local first do local a = $n first = function() a = a + 1 return a end note(first()) end note(late($p, first) == first) end
          do local a, get = $n local function other() return get end get = function() return a end a = get() + 1 kept.other = $b and other end note(kept.other and kept.other()())
          do local a = $n local function down(n) a = a + n if n > 0 then return down(n - 1) end return a end note(down($i % 3)) end
          for n = 1, 3 do local a = $n local function get() return a + n end if $b then note(get()) break end a = get() note(a) end
          note((point($n, $n) + -point($n, $i)):sum())
          note(point($n, $n):shift($n):keep($p):sum()) note(kept.point and kept.point.x)
          do local p = point($n, $n) if pass == $p then p = p:keep(0) end p.y = $n note(p:sum()) note(kept.point == p) end
          do local p, a = point($n, 1), $n if pass == $p then $u end note(p.x + a) note(p.z) end
          do local p = {x = $n, inner = {$n, $n}} p.inner[2] = $i note(p.inner[1] + $v) note(#p.inner) note(p.inner[2]) end
          do local p = {a = $b or nil, b = $n, c = $b or nil, d = 1} for key in pairs(p) do note(key) end end
          do local p = {$n, $b or nil, $n} local q = {p, p} q[1][3] = $i note(q[2][3]) note(#p) end
          do local p = point($n, $n) for n = 1, $i % 4 do p = p + point(n, $n) end note(p:sum()) end
          do local p = $b and point($n, 1) or setmetatable({y = 2, x = $n}, Other) note(p:sum()) note(p < point(1, 1) == nil) end
          do local p, q = {x = $n}, {x = 0} q.x = p if $b then p.x = q end note(q.x.x == q) end
          do local p = setmetatable({{}, $n}, {__mode = "v"}) local q = {$n} note(p[2]) note(q[1]) end
          note(point($i, 1) .. $s)
          proxy[$k] = $n note(kept[$k])
          do local alias = $b and record or object local a = record.x alias.x = $n note(a) note(record.x) end
          for n = 1, 3 do if not kept.slot then local row = {n} kept.slot = row end note(kept.slot[1]) kept.slot = nil end
          do local a = list[2] list[$k] = $n note(a) note(list[2]) end
          for n = 1, 4 do note(record.x + list[3]) if n == $k then record.x, list[3] = $n, $n end end
          for n = 1, 4 do note(object:get(n)) if pass == $p and n == 2 then $x end end
          for n = 1, $i % 3 do note(kept.point and kept.point.x) note(map[1] and up1) end
          for n = 1, 3 do note(twin(n) + tools.half($n)) if pass == $p and n == 2 then $o end end
          note(twin($n)) note(tools.half($n)) note(point(1, $n):sum())
          do local first, second, third = ($s):byte($k, $k + $i % 3) note(first) note(second) note(third) end
          note(($s):byte($i % 12))
          do local key, value = next({$b and $n or nil}) note(key) note(value) end
          note(math.pow($k, 2) + math.exp(0 * $k) + math.sin($k - $k - 99 > 0 and 1 or 0))
          """);

  /** What changes the constants and the methods that optimized code has taken for granted. */
  static final List<String> CHANGES =
      Templates.lines(
          """
          twin = function(n) return n + 2 end
          twin = math.abs
          rawset(_G, "twin", tools.half)
          tools.half = twin
          tools = {half = math.floor}
          for n = 1, 40 do tools[n + 0.5] = n end tools.half = math.ceil
          setfenv(twice, {}) setfenv(point, {setmetatable = function(t) return setmetatable(t, Other) end})
          Point.sum = function(self) return self.x end
          Point.sum = Other.sum
          Point.__add = function(p) return p end
          Point.__index = Other
          debug.setupvalue(point, 1, Other)
          """);

  private OptimizerTemplates() {}
}
