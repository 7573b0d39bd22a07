local total = 0
function step(n) return n + 1 end
for i = 1, 40000 do
  total = step(total) + math.floor(0.5)
  if i == 20000 then step = function(n) return n + 2 end end
  if i == 30000 then math.floor = math.ceil end
end
print(total)
