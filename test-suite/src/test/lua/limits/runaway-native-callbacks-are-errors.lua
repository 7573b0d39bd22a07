local function substitute() return (("x"):gsub(".", substitute)) end
local function order() table.sort({1, 2}, order) end
local function nest() return assert(coroutine.resume(coroutine.create(nest))) end
for _, f in ipairs({substitute, order, nest}) do
  local ok, message = pcall(f)
  print(ok, message:match("stack overflow"))
end
