-- lpeg: a recursive grammar that only recognises, and the same with functions that evaluate.
local lpeg = require "lpeg"
local P, R, S, V, C, Cf, Cg = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cf, lpeg.Cg
local space = S " \n" ^ 0
local numeral = R "09" ^ 1 * ("." * R "09" ^ 1) ^ -1
local recogniser = P {
  "sum",
  sum = V "product" * (S "+-" * space * V "product") ^ 0,
  product = V "factor" * (S "*/" * space * V "factor") ^ 0,
  factor = (numeral + "(" * space * V "sum" * ")" + "max(" * V "sum" * "," * space * V "sum" * ")") * space,
}
local function apply(left, operator, right)
  if operator == "+" then return left + right elseif operator == "-" then return left - right end
  return operator == "*" and left * right or left / right
end
local evaluator = P {
  "sum",
  sum = Cf(V "product" * Cg(C(S "+-") * space * V "product") ^ 0, apply),
  product = Cf(V "factor" * Cg(C(S "*/") * space * V "factor") ^ 0, apply),
  factor = (numeral / tonumber + "(" * space * V "sum" * ")"
    + "max(" * V "sum" * "," * space * V "sum" * ")" / math.max) * space,
}

local terms = {}
for i = 1, 2000 do terms[i] = ("(%d.5 * (%d - 3) / max(%d + 1, 7))"):format(i, i % 17, i % 11) end
local formula = table.concat(terms, " + ")

local function run()
  local sum = 0
  for _ = 1, 40 do
    for _ = 1, 5 do sum = sum + recogniser:match(formula) end
    sum = sum + evaluator:match(formula)
  end
  return ("%.2f"):format(sum)
end

if ... then return run end
print(run())
