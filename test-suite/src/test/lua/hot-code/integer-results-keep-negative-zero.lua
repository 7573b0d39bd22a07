local negative = 0
for i = -20000, 20000 do
  if 1 / (i * 0) < 0 then negative = negative + 1 end
  if 1 / -i == -math.huge then negative = negative + 0.5 end
end
print(negative)
