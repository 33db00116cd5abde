_description: The target of a link whose name is markup.
type: object
_links: {}
