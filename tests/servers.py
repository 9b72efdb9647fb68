"""A real dashboard process on the loopback address, and requests as the page sends them."""

import json
import os
import re
import subprocess
import sys
import urllib.request
from contextlib import contextmanager

from tests.support import ROOT

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def running(*arguments, port=0, **environment):
    """Yields the process, with its address as `url`."""
    command = [sys.executable, "app.py", "--no-browser", "--port", str(port), *arguments]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, text=True, env=os.environ | environment
    ) as process:
        try:
            process.url = re.search(r"http\S+", process.stdout.readline())[0]
            yield process
        finally:
            process.kill()


class Client:
    def __init__(self, url):
        self.url = url
        with DIRECT.open(f"{url}_dash-dependencies") as response:
            self.outputs = {each["inputs"][0]["id"]: each["output"] for each in json.load(response)}

    def ask(self, store, data):
        """The outputs, by component, of the callback that watches `store`."""
        outputs = []
        for output in self.outputs[store].strip(".").split("..."):
            name, _, prop = output.rpartition(".")
            outputs.append(
                [] if "ALL" in name else {"id": json.loads(name) if name[0] == "{" else name, "property": prop}
            )
        body = {"output": self.outputs[store], "outputs": outputs, "changedPropIds": [f"{store}.data"]}
        body["inputs"] = [{"id": store, "property": "data", "value": data}]
        headers = {"Content-Type": "application/json"}
        request = urllib.request.Request(f"{self.url}_dash-update-component", json.dumps(body).encode(), headers)
        with DIRECT.open(request, timeout=180) as response:
            return json.load(response)["response"]
