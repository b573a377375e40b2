"""Running the portal."""

from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import uvicorn

from grader.errors import InputError
from grader.listening import listen, site_address
from grader.portal.app import create_app
from grader.workflow.online.links import note_listening
from grader.workflow.store.course_folder import CourseFolder
from grader.workflow.store.folder import open_assignment


class Portal:
    """The port is held from the start, so that links work as soon as the address is known."""

    def __init__(self, root: Path, host: str, port: int, workers: int) -> None:
        CourseFolder(root).require()
        self._socket = listen(host, port)
        self._app = create_app(root, workers)
        self.address, self.warnings = site_address(self._socket), list[str]()
        try:
            note_listening(root, self.address)
        except InputError as error:  # a full disk need not keep students from their sheets
            self.warnings.append(str(error))
        if not ip_address(self._socket.getsockname()[0]).is_loopback:
            self.warnings.append("There is no TLS, so links cross the network unencrypted. Use a proxy that adds it.")
        if not any(_is_online(folder.root) for folder in CourseFolder(root).assignments().values()):
            self.warnings.append("No assignment is online yet. `vibgrade online DIR --on` puts one there.")

    def run(self) -> None:
        # An access log would hold the links.
        config = uvicorn.Config(self._app, log_level="warning", access_log=False, server_header=False, ws="none")
        with self._socket, suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([self._socket])


def _is_online(root: Path) -> bool:
    try:
        assignment = open_assignment(root).assignment
        return assignment.online or assignment.practice
    except InputError:
        return False
