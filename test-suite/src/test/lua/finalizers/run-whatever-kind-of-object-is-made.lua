-- Each way to make garbage gives waiting finalizers their turn.
local text = ("0123456789"):rep(30)
local makers = {
  {"table", function() return {} end},
  {"closure", function(n) return function() return n end end},
  {"concatenation", function(n) return n .. "x" end},
  {"substring", function(n) return text:sub(1, 50 + n % 200) end},
  {"library function", function(n) return tostring(n) end},
  {"arg table", function(...) return arg end},
}
for _, maker in ipairs(makers) do
  local ran = 0
  local function plant()
    local model = newproxy(true)
    getmetatable(model).__gc = function() ran = ran + 1 end
    for _ = 1, 99 do newproxy(model) end
  end
  plant()
  local make, n = maker[2], 0
  while ran < 90 and n < 1e7 do
    n = n + 1
    make(n)
  end
  print(maker[1], ran >= 90)
end
