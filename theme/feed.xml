<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>{{ root }}changes/feed.xml</id>
<title>What changed in {{ site.title }}</title>
<updated>{{ periods[0].updated }}</updated>
<author><name>{{ site.title }}</name></author>
<link rel="self" href="{{ root }}changes/feed.xml"/>
<link href="{{ root }}changes/index.html"/>
{%- for period in periods %}
<entry>
<id>{{ period.edition.url }}</id>
<title>{{ period.edition.name }}</title>
<updated>{{ period.updated }}</updated>
<link href="{{ period.edition.url }}"/>
<content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><ul>
{%- for entry in period.entries %}
<li><a href="{{ entry.type.url }}">{{ entry.type.title }} {{ entry.version }}</a>{% if entry.changes %} ({{ entry.changes.step }}){% for change in entry.changes.changes %}{{ ": " if loop.first else "; " }}{{ change.path }} {{ change.message }}{% endfor %}{% if entry.changes.more %}; and {{ entry.changes.more }} more{% endif %}{% else %} (new){% endif %}</li>
{%- endfor %}
{%- for type in period.removed %}
<li>{{ type.title }} (removed)</li>
{%- endfor %}
{%- if period.more %}
<li>and {{ period.more }} more</li>
{%- endif %}
</ul></div></content>
</entry>
{%- endfor %}
</feed>
