-- Random patterns and grammars, on random subjects.
local lpeg = require "lpeg"
local P, V = lpeg.P, lpeg.V
local function letters(most) return some(most, function() return pick("a", "b", "c", "a") end) end
local function join(...) return select("#", ...), (...) end
local function stepIfEven(subject, at, first)
  if at % 2 == 0 then return math.min(at + 1, #subject + 1), first, at end
  return at % 3 == 0
end

local function pattern(depth, hasRules)
  if depth == 0 then
    local kind = random(hasRules and 10 or 8)
    if kind > 8 then return V(random(3)) end
    return kind <= 3 and P(pick("a", "b", "c") .. letters(1)) or kind == 4 and lpeg.S(letters(3)) or
      kind == 5 and P(pick(1, 1, 2, -1, -2, true, false)) or kind == 6 and lpeg.R("ab") or
      kind == 7 and pick(lpeg.Cp(), lpeg.Cc(1, nil), lpeg.Cc("k"), lpeg.Carg(1)) or
      pick(lpeg.B(pick("a", 2, "ab")), lpeg.Cb("x"), P(1))
  end
  local one, kind = pattern(random(depth) - 1, hasRules), random(20)
  if kind <= 5 then return one * pattern(depth - 1, hasRules) end
  if kind <= 8 then return one + pattern(depth - 1, hasRules) end
  if kind == 9 then
    for _ = 1, 4 do one = one + pattern(random(2) - 1, hasRules) * pick("a", "b", 1) end
    return one
  end
  if kind == 10 then return pick(one, P(1)) - pattern(depth - 1, hasRules) end
  if kind <= 13 then return pick(one * 1, pick("a", "b", 1) * one, 1 - one) ^ (random(5) - 3) end
  if kind == 14 then return pick(-one, - -one, #(P(letters(2)) * lpeg.C(pick("a", "b")) ^ 1)) * pick(true, one) end
  if kind <= 17 then return pick(lpeg.C, lpeg.Ct, lpeg.Cs, lpeg.Cg)(one) end
  if kind == 18 then return one / pick("<%0>", "%1%2", "%1", 1, 2, 0, join, {a = "A", [1] = true}) end
  return pick(lpeg.Cg(one, "x"), lpeg.Cf(lpeg.Cc(0) * one, join), lpeg.Cmt(one, stepIfEven))
end

for round = 1, ROUNDS do
  state = round * 7919 + SEED
  local ok, made = pcall(function()
    if random(3) > 1 then return pattern(4) end
    return P {pattern(3, true) * V(2) ^ -1 + V(3), "a" * pattern(3, true), pattern(2, true)}
  end)
  -- Which rule of a left-recursive circle is named depends on the way into it.
  show(round, ok or (made:gsub("'%d'", "")))
  for _ = 1, ok and 8 or 0 do try(lpeg.match, made, letters(7), pick(1, 1, 2, -2), "extra") end
end

for _, name in ipairs {"P", "S", "R", "B", "V", "C", "Cf", "Cg", "Cmt", "Carg", "Cb", "match", "locale"} do
  try(lpeg[name], nil)
  for _, argument in ipairs {0, "abc", true, print, io.stdout, P "a" ^ 0, lpeg.C "a"} do
    try(lpeg[name], argument)
  end
end
try(function() return P(1) / true end)
try(function() return P(1) / -1 end)
try(function() return P(1) ^ "x" end)
try(lpeg.match, {"(" * V(1) ^ -1 * ")"}, ("("):rep(1000))
