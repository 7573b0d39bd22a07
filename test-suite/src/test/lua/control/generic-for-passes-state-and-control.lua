local function step(limit, i)
  if i < limit then return i + 1, i * i end
end
for i, square, missing in step, 3, 0, "ignored" do print(i, square, missing) end
