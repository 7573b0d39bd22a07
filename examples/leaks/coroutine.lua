-- An abandoned coroutine: a cancelled job is never resumed, but the scheduler still holds it.
scheduler = { jobs = {} }

function scheduler.start(name, work)
  local job = { thread = coroutine.create(work) }
  scheduler.jobs[name] = job
  assert(coroutine.resume(job.thread))
end

function scheduler.cancel(name)
  scheduler.jobs[name].cancelled = true -- the leak: it should leave the table
end

local function export()
  local rows = {}
  for number = 1, 20000 do
    rows[number] = { id = number, customer = "customer " .. number }
  end
  coroutine.yield("waiting for the upload")
  return #rows
end

if arg[1] then
  require("jlua.gc").snapshot(arg[1])
end
scheduler.start("export", export)
scheduler.cancel("export")
print(("%.0f KiB in use"):format(collectgarbage("count")))
