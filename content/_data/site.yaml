title: Slinkit
description: A folder of templates, served as a site that swaps only what changes.
language: en
# Change this to where the site will be. The feed and the sitemap need it for their URLs.
url: https://example.com
menu:
  - { title: Work, url: /work/ }
  - { title: Blog, url: /blog/ }
  - { title: About, url: /about/ }
  - { title: Contact, url: /contact/ }
